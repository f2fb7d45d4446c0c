import { create } from 'zustand';

export const useNotice = create<{ text: string }>(() => ({ text: '' }));

let timer: number | undefined;

/** Shows a passing message. It is for what needs no answer; a failure that matters gets a banner or a dialog. */
export function notify(text: string): void {
  window.clearTimeout(timer);
  useNotice.setState({ text });
  timer = window.setTimeout(() => useNotice.setState({ text: '' }), 5000);
}

/** An error as a sentence. */
export function messageOf(error: unknown): string {
  const text = error instanceof Error ? error.message : String(error);
  return /[.?!]$/.test(text) ? text : `${text}.`;
}

export function complain(error: unknown): void {
  notify(messageOf(error));
}
