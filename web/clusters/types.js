// What the lesson engine sends. internal/view/lesson explains each field; -1 stands for none.

/** @typedef {{id: string, title: string, text: string}} Preset */
/** @typedef {{children: number, nearest: number}} Gap */
/** @typedef {{text: string, node: number, cluster: number, where?: string}} Step */
/** @typedef {{name: string, rule: string, found: string, holds: boolean}} Check */
/** @typedef {{text: string, cluster: number}} Bits */
/** @typedef {{letter: string, clusters: number[], code: string, k: string[], n: number, v: string[]}} Entry */
/** @typedef {{op: string, u: number, v: number, i: number, symbol: number}} Query */
/** @typedef {{steps: Step[], answer: number}} Trace */

/**
 * @typedef {object} TreeNode
 * @property {number} number
 * @property {number} parent
 * @property {string} label
 * @property {number} symbol
 * @property {number} cluster
 * @property {boolean} port
 * @property {number} step
 * @property {Gap} [before]
 * @property {Gap} [after]
 */

/**
 * @typedef {object} Cluster
 * @property {number} number
 * @property {number} parent
 * @property {number} above
 * @property {number} shape
 * @property {string} letter
 * @property {string} name
 * @property {number} size
 * @property {number[]} degrees
 * @property {number} weight
 * @property {number} step
 */

/**
 * @typedef {object} Encoding
 * @property {Bits[]} parens
 * @property {Bits[]} codes
 * @property {Bits[]} degrees
 * @property {Bits[]} borders
 * @property {Entry[]} dictionary
 * @property {string[]} notes
 */

/**
 * @typedef {object} Scene
 * @property {number} m
 * @property {string} caption
 * @property {boolean} whole
 * @property {TreeNode[]} nodes
 * @property {TreeNode | null} above
 * @property {Cluster[]} clusters
 * @property {Step[]} steps
 * @property {Check[]} checks
 * @property {Encoding} encoding
 */

export {};
