import { create } from 'zustand';
import type { KeyPair } from '../../engine/evidence/crypto';

interface Inputs {
  attached?: File;
  signed?: File;
  key?: { file?: File; keys?: KeyPair; error?: string };
  operation?: string;
  picked: number;
}

/** What Verify has been given. It belongs to no model. */
export const useInputs = create<Inputs>(() => ({ picked: 0 }));

export function setInputs(change: Partial<Inputs>): void {
  useInputs.setState(({ picked }) => ({ ...change, picked: picked + 1 }));
}
