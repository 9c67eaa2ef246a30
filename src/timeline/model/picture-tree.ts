// A frame is a binary tree of pictures. Each leaf is a shot, and each inner node joins the two pictures below it. Transitions,
// a shot's second file and the decks of a live set all come down to this.

/** How the upper picture of a join shows over the lower one. */
export interface Blend {
  readonly type: "crossfade" | "wipe";
  /** From 0, where only the lower picture shows, to 1, where only the upper one does. */
  readonly progress: number;
}

export interface Join<Leaf> {
  readonly under: PictureTree<Leaf>;
  readonly over: PictureTree<Leaf>;
  readonly blend: Blend;
}

/** A leaf may be any object without a property `under`. */
export type PictureTree<Leaf> = Leaf | Join<Leaf>;

export function isJoin<Leaf extends object>(tree: PictureTree<Leaf>): tree is Join<Leaf> {
  return "under" in tree;
}

/** The leaves from the top down. */
export function leavesOf<Leaf extends object>(tree: PictureTree<Leaf>): Leaf[] {
  return isJoin(tree) ? [...leavesOf(tree.over), ...leavesOf(tree.under)] : [tree];
}

export function topLeafOf<Leaf extends object>(tree: PictureTree<Leaf>): Leaf {
  return isJoin(tree) ? topLeafOf(tree.over) : tree;
}

export function joinsOf<Leaf extends object>(tree: PictureTree<Leaf>): Join<Leaf>[] {
  return isJoin(tree) ? [tree, ...joinsOf(tree.over), ...joinsOf(tree.under)] : [];
}

/** A tree of the same shape with each leaf changed. Leaves are visited from the bottom up. */
export function mapLeaves<Leaf extends object, Mapped extends object>(
  tree: PictureTree<Leaf>,
  change: (leaf: Leaf) => Mapped,
): PictureTree<Mapped> {
  if (!isJoin(tree)) return change(tree);
  return { under: mapLeaves(tree.under, change), over: mapLeaves(tree.over, change), blend: tree.blend };
}

/** The tree without the leaves that fail a test. A join that loses one side becomes its other side. */
export function filterLeaves<Leaf extends object>(
  tree: PictureTree<Leaf>,
  test: (leaf: Leaf) => boolean,
): PictureTree<Leaf> | undefined {
  if (!isJoin(tree)) return test(tree) ? tree : undefined;
  const under = filterLeaves(tree.under, test);
  const over = filterLeaves(tree.over, test);
  return under && over ? { under, over, blend: tree.blend } : (over ?? under);
}
