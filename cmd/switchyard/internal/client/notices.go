package client

import (
	"fmt"
	"strings"
	"sync"

	"github.com/switchyard-graphs/switchyard/cmd/switchyard/internal/progress"
)

// Notices gathers what is to be said of many graphs, so that what they share is said once.
type Notices struct {
	mu    sync.Mutex // guards the fields below
	texts []string
	about map[string][]string
}

// Add notes something about a graph.
func (n *Notices) Add(name, text string) {
	n.mu.Lock()
	defer n.mu.Unlock()
	if n.about == nil {
		n.about = map[string][]string{}
	}
	if n.about[text] == nil {
		n.texts = append(n.texts, text)
	}
	n.about[text] = append(n.about[text], name)
}

// About returns a quiet console whose notices are added under a name.
func (n *Notices) About(name string) *progress.Console {
	return progress.Diverted(func(text string) { n.Add(name, text) })
}

// Show says, and forgets, what has been gathered.
func (n *Notices) Show(console *progress.Console) {
	const mostNamed = 3
	n.mu.Lock()
	defer n.mu.Unlock()
	for _, text := range n.texts {
		names := n.about[text]
		who := strings.Join(names, ", ")
		if len(names) > mostNamed {
			who = fmt.Sprintf("%s and %d more", names[0], len(names)-1)
		}
		console.Notice(who + ": " + text)
	}
	n.texts, n.about = nil, nil
}
