import { connect } from 'node:net';
import { TOKEN } from '../src/service/testing/client';

export function httpRequest(path: string, body?: unknown): Buffer {
  const text = body === undefined ? '' : JSON.stringify(body);
  const headers =
    text &&
    `Authorization: Bearer ${TOKEN}\r\nContent-Type: application/json\r\nContent-Length: ${Buffer.byteLength(text)}\r\n`;
  return Buffer.from(`${text ? 'POST' : 'GET'} ${path} HTTP/1.1\r\nHost: localhost\r\n${headers}\r\n${text}`);
}

/** Resolves to the body of the answer, and rejects unless that is a success. */
export type Send = (request: Buffer) => Promise<string>;

/** One kept-alive connection, with one request at a time. Node's own client is slower than the server that it would measure. */
function open(url: URL): { send: Send; close(): void } {
  const socket = connect({ host: url.hostname, port: Number(url.port), noDelay: true }).setEncoding('latin1');
  let received = '';
  let waiting: { resolve(body: string): void; reject(error: Error): void };
  socket.on('error', (error) => waiting.reject(error));
  socket.on('data', (chunk) => {
    received += chunk;
    const start = received.indexOf('\r\n\r\n') + 4;
    if (start < 4 || received.length < start + Number(/content-length: (\d+)/i.exec(received)![1])) return;
    if (received.startsWith('HTTP/1.1 20')) waiting.resolve(received.slice(start));
    else waiting.reject(new Error(received));
    received = '';
  });
  const send: Send = (request) =>
    new Promise((resolve, reject) => {
      waiting = { resolve, reject };
      socket.write(request);
    });
  return { send, close: () => socket.destroy() };
}

/** Repeats `job` on each connection for a time. Gives the jobs done a second, and their 99th percentile in ms. */
export async function load(
  url: string,
  connections: number,
  seconds: number,
  job: (send: Send) => Promise<unknown>,
) {
  const durations: number[] = [];
  const began = performance.now();
  const repeat = async () => {
    const { send, close } = open(new URL(url));
    try {
      for (let now = performance.now(); now < began + seconds * 1000;) {
        await job(send);
        const before = now;
        now = performance.now();
        durations.push(now - before);
      }
    } finally {
      close();
    }
  };
  await Promise.all(Array.from({ length: connections }, repeat));
  const rate = (durations.length * 1000) / (performance.now() - began);
  return { rate, p99: Float64Array.from(durations).sort()[Math.floor(durations.length * 0.99)] };
}
