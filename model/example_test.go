package model_test

import (
	"context"
	"fmt"
	"log"

	"github.com/switchyard-graphs/switchyard/chain"
	"github.com/switchyard-graphs/switchyard/graph/read"
	"github.com/switchyard-graphs/switchyard/model"
)

func Example() {
	g, _, err := read.File("../examples/karate.txt", read.Options{})
	if err != nil {
		log.Fatal(err)
	}
	null, err := model.New(g, model.Model{Keep: []model.Property{model.Connected, model.JointDegrees}})
	if err != nil {
		log.Fatal(err)
	}
	supersteps, _, err := null.Supersteps(context.Background(), chain.Options{})
	if err != nil {
		log.Fatal(err)
	}
	sampler, err := null.NewSampler(chain.Options{})
	if err != nil {
		log.Fatal(err)
	}
	sample, err := sampler.Sample(context.Background(), 1, 0, supersteps)
	if err != nil {
		log.Fatal(err)
	}
	fmt.Println(len(sample.Edges), "edges, keeping", null.Outline())
	// Output: 78 edges, keeping a single connected component; the number of edges between each two degrees
}
