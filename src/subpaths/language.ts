// `sbc80/language`: what an editor asks of 8080 source. Every name here is a promise to users.

export type { Completion } from '../toolchain/language/completion.js';
export type { Hover } from '../toolchain/language/hover.js';
export { LanguageService, type OutlineEntry } from '../toolchain/language/language-service.js';
export type { SourcePosition, SourceRange } from '../toolchain/language/names.js';
export type { CardPorts } from '../toolchain/language/port-reference.js';
export type { MachineFacts, Workspace } from '../toolchain/language/workspace.js';
