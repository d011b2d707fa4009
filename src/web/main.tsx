// The page's entry point.
import { render } from 'preact';
import { App } from './views/app.js';
import { Workbench } from './workbench.js';

const bench = new Workbench();
const draw = (): void => render(<App bench={bench} />, document.body);

let drawing = false;
bench.changed.listen(() => {
  if (drawing) return;
  drawing = true;
  queueMicrotask(() => {
    drawing = false;
    draw();
  });
});

bench.start();
draw();
