/** What the server's routes send and take. docs/studio.md describes them. */

/**
 * @typedef {{tiles: string[][], rows: number[][]}} Board
 * @typedef {{x: number, y: number}} Point
 * @typedef {{x: number, y: number, width: number, height: number}} Area
 * @typedef {'solvable' | 'unsolvable' | 'unknown'} Verdict
 */

/**
 * @typedef {object} Diagnostic
 * @property {'error' | 'warning'} severity
 * @property {number} line
 * @property {number} column
 * @property {number} length
 * @property {string} message
 */

/**
 * @typedef {object} GameObject
 * @property {string} name
 * @property {string} label As its author wrote it.
 * @property {number} layer
 * @property {number[]} sprite 0xRRGGBB for each dot, or -1.
 */

/**
 * @typedef {object} GameDescription
 * @property {string} title
 * @property {string} author
 * @property {string} homepage
 * @property {{message: string | null, level: number, next: number}[]} screens A message has level 0.
 * @property {number} first_screen
 * @property {{name: string, screen: number}[]} sections
 * @property {number} sprite_width
 * @property {number} sprite_height
 * @property {boolean} takes_clicks
 * @property {boolean} takes_drags
 * @property {boolean} has_program
 * @property {Record<string, number>} options
 * @property {Record<string, number | undefined>} sounds
 * @property {GameObject[]} objects
 * @property {string | null} background
 * @property {{text: string, objects: string[]}[]} glyphs
 * @property {{line: number, text: string}[]} rules
 * @property {{line: number, board: Board, messages: string[], signature: string}[]} levels
 */

/** @typedef {{diagnostics: Diagnostic[], game?: GameDescription}} Compilation */

/**
 * @typedef {object} Solution
 * @property {Verdict} verdict
 * @property {string} moves
 * @property {boolean} shortest
 * @property {number} lower_bound
 * @property {string} reason
 */

/** @typedef {{certainty: 'none' | 'exact' | 'at least' | 'at most', number: number}} Measure */
/** @typedef {{turn: number, line: number, direction: string, x: number, y: number}} Firing */

/**
 * @typedef {object} Frame
 * @property {Board} board
 * @property {Area} view
 * @property {boolean} won
 * @property {boolean} busy
 * @property {number[]} sounds
 * @property {string[]} messages
 * @property {Firing[]} firings
 * @property {number} firing_count
 * @property {'goto' | 'link' | 'quit' | null} [exit] This and the rest come only in a fork's game.
 * @property {number} [exit_screen]
 * @property {string} [status]
 * @property {Record<string, number>} [options]
 * @property {{width: number, height: number, runs: number[]}} [picture] Lengths and colours in turn.
 */

/** @typedef {Point & {direction: 'up' | 'down' | 'left' | 'right' | 'action'}} Movement */

/**
 * @typedef {object} Step
 * @property {'input' | 'rule' | 'movement' | 'end'} kind
 * @property {number} turn
 * @property {number} line
 * @property {Board} board
 * @property {Point[]} firings
 * @property {Movement[]} movements
 */

/** @typedef {'never' | 'idle' | 'fires' | 'bypassed' | 'restricts' | 'needed' | 'unknown'} Role */

/**
 * @typedef {object} Proposal
 * @property {string} name
 * @property {string} description
 * @property {string} changes
 * @property {number} solvable
 * @property {number} different
 * @property {number} level
 */

/**
 * @typedef {object} Exploration
 * @property {number} round
 * @property {number} rounds
 * @property {number} tried
 * @property {number} candidates
 * @property {number} solved
 * @property {Proposal[]} proposals
 * @property {string} error
 */

/** @typedef {{verdict: Verdict, reason: string, moves: string, undos: number}} Hint */

/**
 * @typedef {object} Tally
 * @property {number} tried
 * @property {number} solvable
 * @property {number} unsolvable
 * @property {number} timed_out
 * @property {number} duplicate
 * @property {number} seconds
 * @property {number} [rejected]
 * @property {string} [unit] What `tried` counts.
 * @property {string} [stage]
 */

/**
 * @typedef {object} FoundLevel
 * @property {Board} board
 * @property {string} moves
 * @property {boolean} shortest
 * @property {number} [difficulty]
 * @property {boolean} [is_harder]
 * @property {number} [cost]
 * @property {number} [score]
 */

/**
 * @typedef {{name: string, value: string | null, help: string, is_file: boolean}} Parameter
 * @typedef {{name: string, summary: string, parameters: Parameter[]}} Method
 * @typedef {{version: string, path: string | null, examples: string[], methods: Method[]}} About
 */

export {};
