// The calls between the page and the workers that pack a file, and among those workers.

type Bytes = Uint8Array<ArrayBuffer>;

export type Member = { name: string; size: number };

/** The names that lead from the root of origin-private storage to a file. Safari cannot send a worker the file's handle. */
export type StoragePath = string[];

export type Packed = {
  /** null if it went to a file */
  blob: Blob | null;
  /** the one taken from a zip, or '' */
  member: string;
};

/** The packer writes a blob of the document's start, for a preview. */
export type PackerCalls = {
  connect: { params: { writer: MessagePort; compressors: MessagePort[] }; result: void };
  rehearse: { params: void; result: void };
  rest: { params: void; result: void };
  /** An input that is no Blob is asked of the page, since Safari cannot send a worker a stream. */
  pack: { params: { input: Blob | { size: number }; path: StoragePath | null }; result: Packed };
};

/** What the packer asks of the page. */
export type PageCalls = {
  read: { params: void; result: Bytes | undefined };
  choose: { params: Member[]; result: string };
};

/** The page gives the packer's helpers a port to it, on which they answer the calls below. */
export type HelperCalls = {
  connect: { params: MessagePort; result: void };
};

export type CompressorCalls = {
  compress: { params: Bytes; result: Bytes };
};

export type WriterCalls = {
  open: { params: StoragePath | null; result: void };
  /** It gives the bytes back, to be used again. */
  write: { params: { bytes: Bytes; offset: number }; result: Bytes };
  /** It gives what was written, if there was no file. */
  close: { params: void; result: Blob | null };
};
