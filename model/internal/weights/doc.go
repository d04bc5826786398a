// Package weights draws the weights of the weighted null models. A Placer puts
// the input's weights on a sample's edges; Counts draws edges and weights together.
//
// Each value serves one goroutine and reuses its memory between samples. A
// sample depends only on the input, the seed and the sample's number, and is
// the same on every processor: a product that feeds a sum is wrapped in
// float64, which forbids a fused multiply-add, and logarithms are computed here.
// Any change to a constant or to the order of draws changes released samples.
package weights
