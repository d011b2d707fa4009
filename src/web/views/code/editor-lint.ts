// The one part of CodeMirror's lint package that the editor loads on demand.

export { setDiagnostics } from '@codemirror/lint';
