export const TOKEN = 'a-token-for-tests';
export const PORTAL = '/awtrbac/portal/auth/task';

export const user = (id: string) => ({ type: 'user', id });

export function evaluation(id: string, name: string, properties?: object) {
  return { subject: user(id), action: { name }, resource: { type: 'thing', id: 'one', properties } };
}

/** Calls a service as an application would. `inspect` sees every answer. */
export function client(url: string, inspect?: (method: string, path: string, answer, sent) => void) {
  async function send(path: string, init: RequestInit = {}, sent?: unknown) {
    const headers = { authorization: `Bearer ${TOKEN}`, 'content-type': 'application/json', ...init.headers };
    const response = await fetch(url + path, { ...init, headers });
    const text = await response.text();
    const type = response.headers.get('content-type')?.split(';')[0];
    const body = type === 'application/json' ? JSON.parse(text) : text;
    const answer = { status: response.status, headers: response.headers, type, body };
    inspect?.(init.method ?? 'GET', path, answer, sent);
    return answer;
  }
  const post = (path: string, body: unknown) =>
    send(path, { method: 'POST', body: JSON.stringify(body) }, body);
  const get = async (path: string) => (await send(path)).body;

  return {
    url,
    send,
    post,
    get,
    may: async (...asked: Parameters<typeof evaluation>) =>
      (await post('/access/v1/evaluation', evaluation(...asked))).body.decision,
    start: async (workflow: string, data = {}) =>
      (await post('/v1/instances', { workflow, data })).body.id as string,
    act: (id: string, actor: string, transition: string, more = {}) =>
      post(`/v1/instances/${id}/acts`, { user: actor, transition, ...more }),
    /** Every page of a list. */
    async all(path: string) {
      const items = [];
      for (let after = 0; after !== undefined;) {
        const page = await get(`${path}${path.includes('?') ? '&' : '?'}after=${after}`);
        items.push(...page.items);
        after = page.next;
      }
      return items;
    },
  };
}

export type Client = ReturnType<typeof client>;

export const ROLE_CHANGE = [
  ['bob', 'change-role'],
  ['mat', 'change-role-current-approve'],
  ['duncan', 'change-role-new-approve'],
  ['bob', 'change-role-close'],
];

/** In the bank example, makes a trader of a settlements clerk. The steps go to the clients in turn. */
export async function changeRole(clients: Client[], employee = 'sam') {
  const id = await clients[0].start('change-role', { employee, from: 'settlements-clerk', to: 'trader' });
  for (const [step, [actor, task]] of ROLE_CHANGE.entries()) {
    const { status, body } = await clients[step % clients.length].act(id, actor, task);
    if (status !== 201) throw new Error(`${task}: ${status} ${JSON.stringify(body)}`);
  }
  return id;
}
