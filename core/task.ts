/** How far a long piece of work has come. */
export interface Progress {
  /** What is being done, in words for the user. */
  readonly phase: string;
  readonly done?: number;
  readonly total?: number;
}

/** Lets the caller of long work cancel and follow it. */
export interface Task {
  readonly signal?: AbortSignal;
  readonly onProgress?: (progress: Progress) => void;
}
