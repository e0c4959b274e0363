export interface MissDiffProbe {
  /** Of the coded columns. */
  names: string[];
  /** For steps 1 to T, [some rows, coded columns]: the squared error of the predicted noise, with NaN in the gaps. */
  errors: Float32Array[];
  /** [rows, coded columns]: rows generated from nothing, by the model and by its mean-fill rival if it has one. */
  generated: Float32Array;
  rival: Float32Array | null;
}
