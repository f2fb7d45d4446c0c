import { create, type StoreApi, type UseBoundStore } from 'zustand';
import { useDocument } from './document';

/** A store for what a view remembers about the open model. It starts afresh when another model is opened. */
export function perDocument<State extends object>(initial: State): UseBoundStore<StoreApi<State>> {
  const store = create<State>(() => initial);
  useDocument.subscribe((now, before) => {
    if (now.id !== before.id) store.setState(initial, true);
  });
  return store;
}
