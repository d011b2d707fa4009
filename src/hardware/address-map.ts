// Where the board's own RAM is (manual 3.3).

export const RAM_BASE = 0x3c00;
export const RAM_SIZE = 0x400;
