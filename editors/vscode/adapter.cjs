// VS Code starts this with the argument "dap". Node follows the link to this folder, and so finds the package around it.
require('../../dist/cli/main.js');
