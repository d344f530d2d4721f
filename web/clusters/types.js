// What the lesson engine sends. internal/view/lesson explains each field; -1 stands for none.

/** @import { lesson, stats } from '../engine/calls.js' */

/** @typedef {lesson.Preset} Preset */
/** @typedef {lesson.Gap} Gap */
/** @typedef {lesson.Step} Step */
/** @typedef {lesson.Check} Check */
/** @typedef {lesson.Bits} Bits */
/** @typedef {lesson.Entry} Entry */
/** @typedef {lesson.Query} Query */
/** @typedef {lesson.Trace} Trace */
/** @typedef {lesson.Cluster} Cluster */
/** @typedef {lesson.Encoding} Encoding */
/** @typedef {lesson.Scene} Scene */
/** @typedef {lesson.Node} TreeNode */
/** @typedef {lesson.Map} TreeMap */
/** @typedef {lesson.Cell} Cell */
/** @typedef {stats.Bill} Bill */

export {};
