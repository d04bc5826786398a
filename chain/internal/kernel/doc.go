// Package kernel holds the inner loops of the engine.
//
// Each kernel has a plain Go version, which defines it, and an AVX2 version
// that gives the same bytes and is chosen at run time. Those that gain from it
// have one for AVX-512 too. The build tag purego leaves the assembly out, and
// GODEBUG=cpu.avx512f=off keeps to AVX2.
//
// An edge is the word source<<32 | target. In an array of pairs, edges 2k and
// 2k+1 are the sources of switch k, and verdicts 2k and 2k+1 belong to its
// two targets. A switch is carried out when both verdicts are zero.
//
// The assembly checks no bounds. The exported functions check lengths, and
// their comments state what the caller must ensure about values.
package kernel

//go:generate go run -C avo . -out ../kernel_amd64.s -stubs ../stubs_amd64.go -pkg kernel
