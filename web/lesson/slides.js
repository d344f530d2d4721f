// The lesson. *Stars* mark a term where it is defined. The text states no measurement: the engine shows those.

/** @import { Staging } from '../clusters/settings.js' */

/** @typedef {Staging & {title: string, text: string[]}} Slide */

const SHOP = { preset: 'shop', m: 3 };
const UNCUT = { ...SHOP, step: 0 };
const BITS = { ...SHOP, panel: 'encoding' };
const SAMPLE = { preset: 'sample', m: 128, k: 2 };

/** @type {Slide[]} */
export const SLIDES = [
  {
    title: 'How few bits does a tree need?',
    text: [
      'This shop sells books and discs. It is a tree of *n* nodes, each with one of *σ* different labels.',
      '*Pointers* to parents and children cost many bits a node. A *plain* code needs only 2 + log₂ σ: two brackets and a label. The *bill* keeps score; its other lines come later.',
      'But look how the tree repeats. Can we pay only for what is new, and still walk the tree without unpacking it?',
    ],
    settings: UNCUT,
    shows: 'tree bill',
  },
  {
    title: 'A label tells the degree',
    text: [
      'A node’s *degree* is its number of children. *Entropy*, H, is the bits it takes to tell what cannot be guessed.',
      'The *older bound* pays for degrees (T) and labels (L) apart. But read down any label’s column: every book has three children, so its degree is no news. The *mixed bound* pays only for what the label leaves open. The structure that follows, from Gańczorz (STACS 2020), nears it on large trees.',
    ],
    settings: UNCUT,
    shows: 'tree bill degrees',
  },
  {
    title: 'Cut the tree into clusters',
    text: [
      'The plan: cut the tree into *clusters* of about *m* nodes, and code them like the letters of a text.',
      'Each node hands its parent a *piece*, drawn dashed: all below it that is not yet cut off. Once the pieces under a node hold m nodes, they are cut off. That node is then a *port*, drawn solid: its children are in other clusters.',
      'Press Play, or step with →.',
    ],
    settings: UNCUT,
    shows: 'tree bill m player sentence code',
  },
  {
    title: 'Your turn: the next port',
    text: ['Nodes take their turns from the left, children first; the pale ones are still to come. A port counts as one node.'],
    settings: {},
    shows: 'tree bill code',
    exercise: 'port',
  },
  {
    title: 'Equal clusters share a letter',
    text: [
      'A cluster is a small *forest* whose *roots* are siblings. Every book has left the same one, C, so it is stored only once.',
      'The cutting keeps four rules, checked below. The last is the paper’s new idea: a node is a port, or else *regular*, with all its children beside it. So a label still tells the degree.',
      'Drag m, and watch the bill. Its lines T1 to T4 are the four things that we store.',
    ],
    settings: SHOP,
    shows: 'tree bill m checks',
  },
  {
    title: 'T1 and T2: where, and which',
    text: [
      'Shrink each cluster to a point, and the *cluster tree* is left. *T1* writes it in brackets: “(” on entering a cluster and “)” on leaving, a bit each.',
      'The clusters’ letters, in that order, make a string called *P*. *T2* is P in a Huffman code: the commoner a letter, the shorter its codeword.',
      'Count the bits, and find them in the bill. Point at anything to light it up everywhere.',
    ],
    settings: BITS,
    shows: 'tree bill m clusters t1 t2',
  },
  {
    title: 'T3: which port?',
    text: [
      'A cluster can have several ports, and T1 does not say which one a child hangs from. So its *degree sequence* counts the clusters under each port, from the left. It stands by each name in the cluster tree.',
      '*T3* writes each count as that many 0s and a 1, so (1, 1) is 0101. A cluster with no port writes a lone 1. The row below, the *borders*, has a 1 where each cluster’s bits begin.',
    ],
    settings: BITS,
    shows: 'tree bill m clusters t1 t2 t3',
  },
  {
    title: 'Your turn: a degree sequence',
    text: ['Ports count from left to right, whatever their level. This tree is random, so little repeats and its bill is high.'],
    settings: {},
    shows: 'tree bill',
    exercise: 'degrees',
  },
  {
    title: 'T4: the dictionary',
    text: [
      '*T4* spells out each letter once. *N* is its number of nodes. *V* lists them, parents first: (1, label) is a port, and (0, label, degree) is any other node.',
      '*K*, the *context*, is the k labels just above (ε is none). It hints at the letter, so each K can have its own, shorter code: try the context coding.',
      'From V comes a *table* of each node’s parent and children within the cluster.',
    ],
    settings: BITS,
    shows: 'tree bill m coding t4',
  },
  {
    title: 'Your turn: read the bits',
    text: ['Draw each letter of P from its V. T1 says which cluster it goes under, and T3 from which port there.'],
    settings: {},
    shows: 'bill t1 t2 t3 t4',
    exercise: 'rebuild',
  },
  {
    title: 'Queries, with nothing unpacked',
    text: [
      'Where is the marked node’s parent? If its cluster’s table does not know, T1 finds the cluster above and T3 the port.',
      'Every query is a few such moves, however large the tree. Some also read *sums*: running totals, such as of the depth that each edge of the cluster tree adds.',
      'Step with →. Nodes are numbered from 0, parents first.',
    ],
    settings: { ...SHOP, panel: 'queries', op: 'parent', v: 6, step: 0 },
    shows: 'tree bill clusters player query sentence code',
  },
  {
    title: 'Your turn: who answers?',
    text: ['A query about the ringed node is under way. Here are its question and its latest step.'],
    settings: {},
    shows: 'tree bill t1 t2 t3',
    exercise: 'part',
  },
  {
    title: 'Why it is small',
    text: [
      'So far the dictionary has eaten most of the saving. Now grow the shop with →: each new *record* is a book or a disc, at random.',
      'New records bring almost no new letters. The dictionary is paid for once, and its cost is shared out until it vanishes.',
      'What stays is a few bits for each cluster. So now raise m: fewer, larger clusters bring the bill down to the bounds, and even under, as those ignore the order of siblings.',
    ],
    settings: { ...SHOP, records: 1000 },
    shows: 'bill m growth',
  },
  {
    title: 'Real files repeat less',
    text: [
      'Here is a real tree: the syntax of Go’s own source code. With a small m, clusters repeat, but each costs its bits in T1 to T3. With a large m those bits fade, but most clusters occur only once, and the dictionary is nearly the whole tree.',
      'So Copse takes m = 128 and *codes the dictionary* too, guessing each node from its parent and the sibling before it. With the *indexes* that make queries quick, that is the bill’s line *as packed*.',
    ],
    settings: SAMPLE,
    shows: 'bill regimes',
  },
  {
    title: 'Make your own',
    text: [
      'Click a node to add to it, relabel it or remove it, and watch the clusters and the bill follow. How far does one change spread?',
      'Or type a tree: as a(b, c), as (S (NP a)), or in Newick, XML or JSON. How cheap can you make 30 nodes? And how dear?',
    ],
    settings: SHOP,
    shows: 'tree bill m editor edit',
  },
  {
    title: 'A million nodes, as packed',
    text: [
      'This is the Go tree, read from the very file that Copse packed. Each node lies under its parent, as wide as its subtree. An upright bar starts each cluster, and dark boxes are ports.',
      'Click a box to zoom in, or the top strip to go elsewhere. Each move asks the same T1 to T4 as in the shop, and decodes only the clusters that it meets.',
      'That is the whole idea: cut, code the pieces, and never unpack.',
    ],
    settings: { ...SAMPLE, panel: 'map' },
    shows: 'bill map',
  },
];
