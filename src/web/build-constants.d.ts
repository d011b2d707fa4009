// Supplied by scripts/build.ts.
declare const WORKER_SOURCE: string;
declare const EXAMPLE_SOURCES: { id: string; files: Record<string, string> }[];
