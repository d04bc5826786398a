package chain_test

import (
	"fmt"
	"log"

	"github.com/switchyard-graphs/switchyard/chain"
	"github.com/switchyard-graphs/switchyard/graph"
)

// Randomise a slice of edges, and keep every node's degree.
func Example() {
	edges := []graph.Edge{graph.NewEdge(0, 1), graph.NewEdge(1, 2), graph.NewEdge(2, 3), graph.NewEdge(4, 5)}
	g, err := graph.New(graph.Undirected, 6, edges)
	if err != nil {
		log.Fatal(err)
	}
	c, err := chain.New(g, chain.Options{})
	if err != nil {
		log.Fatal(err)
	}
	fmt.Println(c.Sample(1, 0, 20)) // seed 1, sample 0, 20 supersteps
	// Output: [0-3 1-2 1-5 2-4]
}
