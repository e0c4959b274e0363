/** The kernels know an activation by its place in this list. */
export const ACTIVATIONS = ["none", "relu", "leakyRelu", "elu", "silu", "gelu", "tanh", "sigmoid", "softplus"] as const;

export type Activation = (typeof ACTIVATIONS)[number];
