// VS Code starts this with the argument "dap" or "lsp". A packed extension has the command in it. In a folder that is
// linked into place, Node follows the link, and so finds the package around it.
const { existsSync } = require('node:fs');
const { join } = require('node:path');

const packed = join(__dirname, 'server.cjs');
require(existsSync(packed) ? packed : '../../dist/cli/main.js');
