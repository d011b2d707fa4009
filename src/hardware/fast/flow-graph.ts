// Finds a region's loops and joins, since WebAssembly has no goto.
import type { Block, Edge } from './region-finder.js';

export function edgesOf({ taken, next }: Block): Edge[] {
  return [taken, next].filter((edge) => edge !== undefined);
}

/**
 * A region's blocks, arranged for structured control flow. Each loop is given a single way in: an edge that would be
 * a second is cut, and goes by the region's computed jump in its place.
 */
export class FlowGraph {
  /** Reverse postorder: every edge but those that close loops goes forward. */
  order: Block[] = [];
  readonly loopHeads: Set<Block> = new Set();
  private readonly rank = new Map<Block, number>();
  /** A root, and a block that more than one root reaches, has none. */
  private readonly dominators = new Map<Block, Block | undefined>();
  private readonly forwardSources = new Map<Block, Block[]>();

  constructor(readonly roots: Block[]) {
    do this.analyse();
    while (this.cutSideEntries());
  }

  closesLoop(from: Block, to: Block): boolean {
    return (this.rank.get(to) as number) <= (this.rank.get(from) as number);
  }

  /** Whether more than one way leads forward to it. Any other block is written where its one edge is. */
  isJoin(block: Block): boolean {
    return this.roots.includes(block) || this.forwardSources.get(block)?.length !== 1;
  }

  /** The joins that `block` immediately dominates, in order; for undefined, those that no block does. */
  joinsUnder(block: Block | undefined): Block[] {
    return this.order.filter((other) => this.dominators.get(other) === block && this.isJoin(other));
  }

  private analyse(): void {
    const postorder: Block[] = [];
    const { forwardSources, rank, dominators } = this;
    for (const map of [forwardSources, rank, dominators]) map.clear();
    const visit = (block: Block | undefined): void => {
      if (!block || forwardSources.has(block)) return;
      forwardSources.set(block, []);
      for (const edge of edgesOf(block)) visit(edge.block);
      postorder.push(block);
    };
    this.roots.forEach(visit);
    this.order = postorder.reverse();
    for (const [n, block] of this.order.entries()) rank.set(block, n);
    for (const block of this.order) {
      const [first, ...others] = this.roots.includes(block) ? [] : (forwardSources.get(block) as Block[]);
      dominators.set(
        block,
        others.reduce<Block | undefined>((common, other) => this.meet(common, other), first),
      );
      for (const { block: to } of edgesOf(block))
        if (to && !this.closesLoop(block, to)) forwardSources.get(to)?.push(block);
    }
  }

  /** The nearest block that dominates both. */
  private meet(one: Block | undefined, other: Block | undefined): Block | undefined {
    let [a, b] = [one, other];
    while (a && b && a !== b) {
      if (this.closesLoop(a, b)) a = this.dominators.get(a);
      else b = this.dominators.get(b);
    }
    return a && b ? a : undefined;
  }

  private cutSideEntries(): boolean {
    let changed = false;
    this.loopHeads.clear();
    for (const block of this.order) {
      for (const edge of edgesOf(block)) {
        const head = edge.block;
        if (!head || !this.closesLoop(block, head)) continue;
        if (this.meet(block, head) === head) {
          this.loopHeads.add(head);
          continue;
        }
        edge.block = undefined;
        if (!this.roots.some(({ address }) => address === head.address)) this.roots.push(head);
        changed = true;
      }
    }
    return changed;
  }
}
