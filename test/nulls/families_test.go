package nulls

import "slices"

// A family is a shape under a model.
type family struct {
	name  string
	shape shape
	words string // for newProblem
	short bool   // whether the short form has it
	// sweeps is the reference's thinning, where it needs more than usual.
	sweeps int
}

var (
	smallSite  = block{nodes: 16, edges: 40}
	smallEgo   = block{nodes: 30, edges: 40, ego: true}
	mediumSite = block{nodes: 400, edges: 1000}
	largeSite  = block{nodes: 1000, edges: 4000}
	halfSite   = block{nodes: 60, edges: 300}
	manySites  = slices.Repeat([]block{{nodes: 12, edges: 24}}, 40)
)

var families = []family{
	{name: "clustered", shape: clustered(25, 50), words: "undirected", short: true},
	{name: "clustered", shape: clustered(300, 900), words: "directed,mutual"},
	{name: "clustered", shape: clustered(300, 900), words: "signs"},
	{name: "clustered", shape: clustered(100, 300), words: "joint-degrees,group-edges", short: true},
	{name: "clustered", shape: clustered(200, 600), words: "directed,mutual,group-edges"},
	{name: "clustered", shape: clustered(200, 600), words: "directed,mutual,joint-degrees"},
	{name: "clustered", shape: clustered(300, 900), words: "bipartite,signs,joint-degrees"},

	{name: "small-ego", shape: ego(24, 32), words: "signs"},
	{name: "small-ego", shape: ego(24, 32), words: "directed,mutual", short: true, sweeps: 8},
	{name: "ego", shape: ego(120, 240), words: "signs"},
	{name: "ego", shape: ego(120, 240), words: "directed,mutual", short: true, sweeps: 8},
	{name: "ego", shape: ego(120, 240), words: "layers,layer-overlap", short: true},
	{name: "ego", shape: ego(120, 240), words: "layers"},
	{name: "ego", shape: ego(120, 240), words: "directed,layers,mutual"},
	{name: "ego", shape: ego(120, 240), words: "directed,signs"},
	{name: "ego", shape: ego(120, 240), words: "bipartite,signs"},
	{name: "ego", shape: ego(120, 240), words: "signs,connected"},
	{name: "ego", shape: ego(120, 240), words: "signs,group-edges"},
	{name: "ego", shape: ego(120, 240), words: "signs,joint-degrees", short: true},
	{name: "ego", shape: ego(120, 240), words: "directed,mutual,group-edges", sweeps: 8},
	{name: "large-ego", shape: ego(400, 1000), words: "signs", short: true},
	{name: "large-ego", shape: ego(400, 1000), words: "directed,mutual"},
	{name: "large-ego", shape: ego(400, 1000), words: "3-layers,layer-overlap", sweeps: 8},
	{name: "huge-ego", shape: ego(2000, 13000), words: "directed,mutual"},

	{name: "hub", shape: hubs(1, 4, 400, 800), words: "undirected"},
	{name: "hub", shape: hubs(1, 4, 400, 800), words: "signs"},
	{name: "hub", shape: hubs(1, 4, 400, 800), words: "directed,mutual", sweeps: 8},
	{name: "three-egos", shape: hubs(3, 0, 200, 500), words: "signs"},
	{name: "three-hubs", shape: hubs(3, 3, 200, 500), words: "directed,mutual", short: true},
	{name: "three-hubs", shape: hubs(3, 3, 200, 500), words: "bipartite,layers,layer-overlap"},

	{name: "small-tournament", shape: tournament(12, 0.3), words: "directed,mutual", short: true},
	{name: "tournament", shape: tournament(48, 0.2), words: "directed,mutual"},
	{name: "full", shape: full(24, 0), words: "signs", short: true},
	{name: "full", shape: full(24, 0), words: "directed,mutual", short: true},
	{name: "large-full", shape: full(50, 0), words: "signs"},
	{name: "large-full", shape: full(50, 0), words: "3-layers,layer-overlap"},
	{name: "full-matrix", shape: full(70, 0), words: "bipartite,signs"},
	{name: "nearly-full", shape: full(60, 0.1), words: "bipartite"},
	{name: "nearly-full", shape: full(50, 0.1), words: "signs"},
	{name: "nested", shape: nested(60, 0.1), words: "bipartite", short: true},
	{name: "nested", shape: nested(60, 0.1), words: "bipartite,signs"},
	{name: "nested", shape: nested(60, 0.1), words: "directed,mutual"},

	{name: "two-sites", shape: blocks(0, smallSite, mediumSite), words: "forbid"},
	{name: "two-sites", shape: blocks(0, smallSite, mediumSite), words: "group-edges", short: true},
	{name: "two-sites", shape: blocks(0, smallSite, mediumSite), words: "directed,forbid"},
	{name: "two-sites", shape: blocks(0, smallSite, mediumSite), words: "bipartite,forbid", short: true},
	{name: "two-sites", shape: blocks(0, smallSite, mediumSite), words: "layers,forbid"},
	{name: "large-sites", shape: blocks(0, smallSite, largeSite), words: "forbid"},
	{name: "large-sites", shape: blocks(0, smallSite, largeSite), words: "group-edges"},
	{name: "huge-sites", shape: blocks(0, smallSite, block{nodes: 2500, edges: 19960}), words: "forbid"},
	{name: "many-sites", shape: blocks(0, manySites...), words: "forbid"},
	{name: "many-sites", shape: blocks(0, manySites...), words: "group-edges"},
	{name: "ego-site", shape: blocks(0, smallEgo, mediumSite), words: "signs,forbid"},
	{name: "ego-site", shape: blocks(0, smallEgo, mediumSite), words: "directed,mutual,group-edges", sweeps: 8},
	{name: "bridged-sites", shape: blocks(4, smallSite, mediumSite), words: "forbid"},
	{name: "bridged-sites", shape: blocks(4, smallSite, mediumSite), words: "group-edges"},
	{name: "bridged-halves", shape: blocks(20, halfSite, halfSite), words: "forbid", short: true},
	{name: "bridged-halves", shape: blocks(20, halfSite, halfSite), words: "forbid,connected"},
	{name: "spatial", shape: spatial(300, 24), words: "forbid"},
	{name: "spatial", shape: spatial(300, 24), words: "directed,mutual,forbid", sweeps: 8},

	{name: "core", shape: core(20, 300, 200), words: "undirected", short: true},
	{name: "core", shape: core(20, 300, 200), words: "signs"},
	{name: "core", shape: core(20, 300, 200), words: "directed,mutual"},
	{name: "core", shape: core(20, 300, 200), words: "joint-degrees,connected"},
	{name: "large-core", shape: core(50, 1000, 500), words: "directed,signs"},

	{name: "small-tree", shape: tree(60, 0), words: "connected", short: true},
	{name: "small-tree", shape: tree(60, 0), words: "directed,connected"},
	{name: "small-tree", shape: tree(60, 0), words: "joint-degrees,connected"},
	{name: "tree", shape: tree(400, 0), words: "connected"},
	{name: "tree", shape: tree(200, 0), words: "bipartite,connected"},
	{name: "nearly-tree", shape: tree(200, 10), words: "signs,connected"},

	{name: "shared-layers", shape: clustered(100, 300), words: "layers", short: true},
	{name: "shared-layers", shape: clustered(100, 300), words: "layers,layer-overlap", short: true},
	{name: "shared-layers", shape: clustered(300, 900), words: "directed,3-layers,layer-overlap"},
	{name: "shared-layers", shape: clustered(100, 300), words: "layers,layer-overlap,group-edges,joint-degrees"},
}
