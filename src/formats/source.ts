import type { Model } from '../model/model';
import type { Topic } from '../model/update';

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
  /** What the files speak for, if they are an export of an organisation. */
  topics?: Topic[];
}
