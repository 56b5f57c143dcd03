/** The runtime lacks what a feature needs. */
export class OldRuntime extends Error {}
