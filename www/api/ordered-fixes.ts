/** The fixes of tracks as the engine has them: entity after entity, each in order of time. */
export interface OrderedFixes {
  /** Where each entity's fixes begin, and then where the last one's end. */
  offsets: Uint32Array;
  times: Float64Array;
  coords: Float64Array;
  /** 1 for each fix after which its entity is absent, and 2 for one that a condition left out. */
  endsStretch: Uint8Array;
  maxGap: number;
  /** The median time between successive fixes, and the `maxGap` that follows from it. */
  step: number;
  defaultGap: number;
}
