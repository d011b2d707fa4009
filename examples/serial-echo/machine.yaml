# Serial echo: an interrupt handler fills a ring buffer, and the main loop sends it back.
program: echo.asm
serial: { interface: rs232, baud: 9600 }
jumpers: { add: [16-17], remove: [15-16] } # RxRDY interrupts
