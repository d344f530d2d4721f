// The calls between the page and the worker that runs an engine (worker.js).

import type { Calls } from '../workers/link.js';
import type { FinderCalls, LessonCalls, ViewerCalls } from './calls.js';
import type { Range } from './source.js';

export type Engines = { viewer: ViewerCalls; finder: FinderCalls; lesson: LessonCalls };

export type CallsOf<Name extends keyof Engines> = Engines[Name] extends infer C extends Calls ? C : never;

/** What the worker answers besides its engine's own calls. */
export type WorkerCalls = {
  /** Without a file, the document is remote and its bytes are asked of the page. With a text, the file is its index. */
  open: { params: { file?: Blob; text?: Blob; scans: boolean }; result: void };
};

export type PageCalls = {
  read: { params: Range[]; result: Uint8Array<ArrayBuffer>[] };
};
