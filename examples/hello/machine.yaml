# Hello: a first program, which prints through the monitor.
program: hello.asm
