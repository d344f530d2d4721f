// The calls between the page and the workers that pack a file, and among those workers.

type Bytes = Uint8Array<ArrayBuffer>;

export type Member = { name: string; size: number };

/** A file of a folder, which is a part of a Blob, or why there is none. Its name has "/" after each folder. */
export type Listed = { name: string; blob: Blob; start: number; size: number; error?: string };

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
  connect: { params: { reader: MessagePort; writer: MessagePort; helpers: MessagePort[] }; result: void };
  /** Whether a file's first bytes allow it to be read in place. */
  isPlain: { params: { file: Blob }; result: boolean };
  /** It gives null if the rest of the file does not. */
  index: { params: { file: Blob }; result: Blob | null };
  /** It makes the blob of a file that has an index, and gives null if that went to storage. */
  repack: { params: { file: Blob; index: Blob; path: StoragePath | null }; result: Blob | null };
  /**
   * An input that has only a size is asked of the page, since Safari cannot send a worker a stream.
   * One that is null is left to the unpacker.
   */
  pack: { params: { input: Blob | { size: number } | null; path: StoragePath | null }; result: Packed };
};

/** What the packer and the unpacker ask of the page. */
export type PageCalls = {
  read: { params: void; result: Bytes | undefined };
  /** It gives the name of one of a zip's documents, or '' for all of its files. */
  choose: { params: { members: Member[]; files: number }; result: string };
  startUnpacker: { params: MessagePort; result: void };
  /** It starts a helper for the unpacker. */
  startHelper: { params: MessagePort; result: void };
};

export type Unpacking = {
  input: Blob | Listed[] | { size: number };
  /** '' unless the user chose one */
  encoding: string;
  /** whether all of a zip is wanted */
  all: boolean;
  cores: number;
};

export type UnpackerSetupCalls = {
  connect: { params: Unpacking & { port: MessagePort }; result: void };
};

export type UnpackerCalls = {
  /** It is given what has been read of a download. It writes the frames of internal/input/relay, and gives Packed's member. */
  unpack: { params: { start: Bytes }; result: string };
};

/** The page gives the helpers, the reader and the writer a port to the packer, on which they answer the calls below. */
export type ConnectCalls = {
  connect: { params: MessagePort; result: void };
};

export type ReaderCalls = {
  openText: { params: Blob; result: void };
  /** It gives the bytes back filled, or as many as the file has. */
  read: { params: { into: Bytes; offset: number }; result: Bytes };
};

export type HelperCalls = {
  openText: { params: Blob; result: void };
  /** It is lent the bytes at an offset of that file, which are mostly all that it needs, and answers in their buffer. */
  guess: { params: { job: Bytes; bytes: Bytes; offset: number }; result: Bytes };
  /** It writes what is in the file. */
  gunzip: { params: Blob; result: void };
  work: { params: Bytes; result: Bytes };
};

export type WriterCalls = {
  open: { params: StoragePath | null; result: void };
  /** It gives the bytes back, to be used again. */
  write: { params: { bytes: Bytes; offset: number }; result: Bytes };
  /** It gives what was written, if there was no file. */
  close: { params: void; result: Blob | null };
};
