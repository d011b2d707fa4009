// Supplied by scripts/build-workbench.ts.
declare const WORKER_SOURCE: string;
declare const HELLO_SOURCE: string;
declare module 'projects:*' {
  const folders: { id: string; files: Record<string, string> }[];
  export default folders;
}
declare module 'worker:placer' {
  const source: string;
  export default source;
}
