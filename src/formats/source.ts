import type { Model } from '../model/model';

export interface SourceFile {
  name: string;
  bytes: Uint8Array;
}

export interface SourceText {
  name: string;
  text: string;
}

export interface Imported {
  model: Model;
  /** All that was not carried over as it stood, each with its file and line. */
  warnings: string[];
}
