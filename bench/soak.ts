// npm run soak -- [HOURS]
import { Traffic } from './traffic.js';

const traffic = new Traffic();
for (let hour = 1; hour <= Number(process.argv[2] ?? 24); hour++) {
  traffic.run(3600);
  globalThis.gc?.();
  const { sent, echoed, wrong, warnings } = traffic;
  const [heap, rss] = [process.memoryUsage().heapUsed, process.memoryUsage.rss()].map((bytes) =>
    (bytes / 2 ** 20).toFixed(1),
  );
  console.log(
    `hour ${hour}: ${sent} sent, ${echoed} echoed, ${wrong} wrong, ${warnings} warnings; heap ${heap} MB, resident ${rss} MB`,
  );
  if (sent !== echoed || wrong + warnings > 0) process.exitCode = 1;
}
