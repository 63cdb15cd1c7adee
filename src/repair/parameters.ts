// The repair's tuning values, each with its unit and its reason. Three lengths of a site are units:
//   separation  how far the sheets must move against each other
//   margin      what a row asks beyond its limit, to absorb rounding
//   gap         the distance that the two faces must keep, as solvers use the word

export const SITE = {
  /** Gaps. With one element length, the default largest move: enough to pass a stack of sheets. */
  maxMoveGaps: 5,
  /** Millimetres. Under the deck's contacts, a deeper fault is a clash of the design. */
  maxMoveWithContacts: 25,
  /** Separations. The smoothing length, at which a dent's steepest slope is about a quarter. */
  smoothing: 1.5,
  /** Element sizes. A shorter smoothing length changes nothing that the mesh could show. */
  minSmoothing: 0.15,
  /** Gaps or separations, whichever is more. The least margin: well above the solver's error. */
  margin: 2e-3,
  /** The deck's rounding errors in a margin: one for each sheet, and as much again to spare. */
  marginRoundings: 4,
  /** Separation directions tried on one group. Later ones sweep too much to be wanted. */
  maxDirections: 6,
  /** Of its faults. A group that failed is tried again once it has no more than this. */
  shrinkage: 0.85,
  /** Times that faults are taken up again after their neighbours have moved. */
  maxPasses: 4,
} as const;

/** Unless the user sets the largest move, no part is carried off whole. */
export const CARRIED = {
  /** Of its area: so much of it moves. */
  share: 0.5,
  /** Millimetres, on average. More than parts shift between two states of one design. */
  meanMove: 8,
  /** Times the faces of the cheapest way out. With fewer, a part straddles and may go either way. */
  swapRatio: 4,
} as const;

export const TRIAGE = {
  /** Element sizes. No mesh of shells is meant to be this much finer than its gap. */
  absurdGap: 4,
  /** Gaps. Parallel faces nearer than this are drawn on one surface. */
  coincidence: 0.02,
  /** Of a group's or a part's faces: so many must coincide before it is called that. */
  coincidentShare: 0.5,
} as const;

export const QUALITY = {
  /** Degrees, and a fraction of an edge. Just inside the 3° and 5% that are preferred. */
  gentle: { addedWarpage: 2.8, shortening: 0.046 },
  /** Gaps. A deeper fault gets gentle bounds in proportion, or it would spread over a whole panel. */
  gentleGaps: 3,
  /** The same, just inside the promised 15° and 25%. */
  full: { addedWarpage: 14.9, shortening: 0.249 },
  /** Of a part's least characteristic length. Inside the 5% that the time step may lose. */
  timeStepLoss: 0.045,
  /** Of a part's area. Inside the promised 2%. */
  areaChange: 0.0195,
  /** In each measure's unit: how much worse one that fails already may get. 0 would freeze it. */
  allowedWorsening: { warpage: 0.9, skew: 0.9, jacobian: 0.01, minAngle: 0.9, maxAngle: 0.9 },
  /** The same as a fraction of its value, for the measures that have no natural scale. */
  allowedWorseningFraction: { aspect: 0.02, length: 0.02 },
  /** Of the way from the bound back to the original value, as a row is only linearised. */
  backOff: 0.15,
  /** Of the way to a trial. Nearer to the start, a flat quad shows no direction of its twist. */
  minTangentFraction: 0.2,
  /** Element lengths. The finite-difference step: far above rounding, far below any curvature. */
  differenceStep: 1e-6,
} as const;

export const CONTACT = {
  /** Pairs this near their aim get a row, as a step may close them: margins, plus the lesser other. */
  activation: { margins: 3, separations: 0.5, gaps: 0.5 },
  /** Gaps. What faces keep from each other where no rule asks for more: enough to show their side. */
  safeDistance: 0.25,
  /** The same where there is no other way. */
  leastSafeDistance: 0.03,
  /** Gaps. Half of what the check forgives, where sheets are drawn exactly their gap apart. */
  gapRounding: 5e-11,
  /** Of the check's rounding: how far faces that touch may sink into each other unseen. */
  touchRounding: 0.01,
  /** Face pairs. A region that grows by more in one step has no valid direction. */
  maxRegionGrowth: { times: 12, plus: 2000 },
} as const;

export const PATCH = {
  /** Smoothing lengths. Beyond this a dent has about a tenth of its depth. */
  radius: 3,
  /** Margins. A row that is broken or loaded by less brings no further nodes into the patch. */
  slightLoad: 2,
  /** Margins. A node that would move less stays, and its line in the deck with it. */
  minMove: 0.15,
} as const;

export const SQP = {
  /** A site that will converge does so sooner. */
  maxIterations: 30,
  /** Element sizes. In a longer step, nodes slide off the faces that their rows were made for. */
  maxStep: 0.5,
  /** Solves in one iteration; in the first ones the preferred bounds are cut too. */
  maxRounds: 16,
  gentleRounds: 12,
  /** A round that brings more cuts than this, and no fewer than the last, ends the preferred ones. */
  fewCuts: 20,
  /** Of those solves, how many follow a look at what the step would meet. */
  maxLooks: 3,
  /** Infeasible programs in a row, after which the linearisation is no longer to blame. */
  maxInfeasible: 2,
  /** Margins. A program that misses by less may only be slow, and goes on until then. */
  nearlyFeasible: 5,
  /** Iterations in which, after a short step, only the broken rows are made anew. */
  maxRechecks: 8,
  /** Whole steps after which active contact rows are kept, as the iterates may be cycling. */
  freeSteps: 3,
  /** Margins. To which the quadratic program meets its rows. */
  precision: 0.1,
  /** Margins. No node should move further than the separation and this. */
  overshoot: 1.2,
  /** Further tries to get within that, from a valid iterate. */
  maxRelaxations: 3,
  /** Separations. Where both sheets can move, neither should go much further than its half. */
  share: 0.55,
  /** Gaps. A shallower fault is not worth the work of sharing it evenly. */
  minShared: 0.25,
  /** Fractions of a step that are tried in turn, while faces come to cross. */
  backtracking: [1, 0.5, 0.25, 0.1],
  /** Of the worst violation. The faults that miss by more are given up together. */
  giveUpShare: 0.1,
  /** Of the force on the faults. If no kind of row answers with this much, held nodes do. */
  minReaction: 0.02,
  /**
   * A move of more than this many times a fault's depth goes round a lock or a third part. That is
   * then what is in the way, and the design is not at fault.
   */
  maxDetour: 1.5,
} as const;

export const QP = {
  /** Times the stiffness of a row's nodes. Higher needs fewer rounds, but more steps in each. */
  penalty: 20,
  /** Updates of the multipliers, or enlargements of the patch. A feasible program needs fewer. */
  maxRounds: 40,
  /** Of the last error. A round that leaves more has stalled, and the penalty is raised. */
  stall: 0.6,
  /** The factor by which it is raised, and the most. A program that still stalls is infeasible. */
  stiffening: 5,
  maxStiffening: 125,
  /** Of the last error, and how often: what counts as a stall once the penalty is at its highest. */
  finalStall: 0.85,
  maxStalls: 1,
  /** Separations, as a force. Only rows that contradict each other push this hard. */
  maxForce: 5000,
  /** Separations, as a force. Past it a preferred bound gives way. */
  softForce: 10,
  weakForce: 1,
  /** What is left of those forces each time that they keep the other rows from being met. */
  softening: 0.05,
  /** Of a weak limit. To miss it by this much is not worth another round. */
  weakError: 0.05,
  /** Conjugate-gradient steps for a whole site. Those that can be solved need far fewer. */
  maxSiteSteps: 12_000,
  /** The same times the free nodes, so that a small fault in a fine mesh cannot take minutes. */
  maxSiteWork: { base: 1.5e7, eachFault: 3e4 },
  /** Separations. A row with less slack joins the working set, before it can be broken. */
  workingSetSlack: 0.2,
  /** Precisions by which a row may be clear and still push, or miss in a program that has stalled. */
  overshoot: 3,
  /** A row with less weight on its free nodes gets no higher penalty: they would only fly off. */
  minSquaredWeight: 0.1,
  /** Conjugate-gradient steps in a round, which ends sooner once the residual has shrunk so far. */
  maxSteps: 200,
  reduction: 0.03,
  ascent: {
    /** Sweeps over the rows that push, after each pass over all. */
    sweeps: 8,
    /** Passes in a round. After so many rounds in a solve, conjugate gradients take over. */
    maxPasses: 10,
    maxRounds: 20,
    /** Precisions. No force is taken back if no row misses by more, or once none changes by more. */
    mendsBelow: 20,
    settlesBelow: 7,
  },
  /** Newton steps, and the relative change at which they end. The search need not be exact. */
  lineSearch: { maxSteps: 12, tolerance: 0.02 },
} as const;

/** Of what is allowed at a weld: what each attempt leaves open. Facets seldom let sheets lie flush. */
export const WELD_GAP_LEFT_OPEN = [0.02, 0.25, 0.8];
