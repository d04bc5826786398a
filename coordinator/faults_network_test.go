//go:build linux

package coordinator

import (
	"cmp"
	"errors"
	"iter"
	"slices"
	"sort"
	"strings"
	"sync"
	"testing/synctest"
	"time"

	"github.com/switchyard-graphs/switchyard/internal/wire"
	"github.com/switchyard-graphs/switchyard/store"
)

const (
	latency      = 20 * time.Millisecond
	callTimeout  = 3 * time.Second
	longestDelay = 3 * lease
)

// A network orders all that happens in a simulation.
type network struct {
	events   []event  // by time
	threads  []func() // each ends one
	requests int

	mu      sync.Mutex // guards replies, which the coordinator's goroutines add to
	replies []reply
}

type event struct {
	at  time.Time
	act func()
}

type reply struct {
	from    *Coordinator
	request int
	send    func()
}

func (n *network) after(delay time.Duration, act func()) {
	at := time.Now().Add(delay)
	i := sort.Search(len(n.events), func(i int) bool { return n.events[i].at.After(at) })
	n.events = slices.Insert(n.events, i, event{at, act})
}

// step runs the next event, lets the coordinator do all that it can, and sends its replies.
func (s *simulation) step() {
	next := s.events[0]
	s.events = s.events[1:]
	time.Sleep(time.Until(next.at))
	synctest.Wait()
	next.act()
	synctest.Wait()
	s.mu.Lock()
	replies := s.replies
	s.replies = nil
	s.mu.Unlock()
	slices.SortFunc(replies, func(a, b reply) int { return cmp.Compare(a.request, b.request) })
	for _, r := range replies {
		if r.from == s.c {
			r.send()
		}
	}
}

// transmit delivers a message once, never or twice, and soon or after leases have run out.
func (s *simulation) transmit(kind string, deliver func()) {
	delay, long := s.upTo(latency), s.upTo(longestDelay>>(2*s.IntN(4)))
	switch dice := s.IntN(60); {
	case s.calm:
	case dice == 0:
		s.fault(kind + " lost")
		return
	case dice == 1:
		s.fault(kind + " late")
		delay = long
	case dice == 2:
		s.fault(kind + " doubled")
		s.after(long, deliver)
	}
	s.after(delay, deliver)
}

// A process is a worker or a client.
type process struct {
	dead  bool
	wakes time.Time // if it is suspended
}

// A thread is a coroutine of a process.
type thread struct {
	*simulation
	process   *process
	abandoned *bool // if set, ends its calls
	turn      int   // tells a current wake-up from an old one
	resume    func() (struct{}, bool)
	yield     func(struct{}) bool
}

func (s *simulation) spawn(p *process, run func(*thread)) {
	t := &thread{simulation: s, process: p, abandoned: new(bool)}
	resume, stop := iter.Pull(func(yield func(struct{}) bool) {
		t.yield = yield
		run(t)
	})
	t.resume, s.threads = resume, append(s.threads, stop)
	s.after(0, func() { t.wake(0) })
}

func (t *thread) wake(turn int) {
	if asleep := time.Until(t.process.wakes); asleep > 0 {
		t.after(asleep, func() { t.wake(turn) })
	} else if turn == t.turn {
		t.turn++
		t.resume()
	}
}

// sleep reports whether the thread should go on.
func (t *thread) sleep(d time.Duration) bool {
	turn := t.turn
	t.after(d, func() { t.wake(turn) })
	if !t.yield(struct{}{}) {
		t.process.dead = true
	}
	return t.wanted()
}

func (t *thread) wanted() bool { return !t.process.dead && !*t.abandoned }

var errEnded = errors.New("the caller has ended")

// call repeats a request until it is answered, as wire's Call does. It calls
// acknowledged whenever the coordinator reports success, even if nobody hears of it.
func call[R any](t *thread, name string, handle func(*Coordinator, wire.Responder[R]), acknowledged func()) (value R, body []byte, err error) {
	for t.wanted() {
		turn, answered := t.turn, false
		t.transmit("request", func() {
			serve(t.simulation, name, handle, acknowledged, func(v R, b []byte, e error) {
				if t.turn == turn && !answered {
					value, body, err, answered = v, b, e, true
					t.wake(turn)
				}
			})
		})
		if t.sleep(callTimeout) && answered && (err == nil || cmp.Or(wire.CodeOf(err), wire.Unavailable) != wire.Unavailable) {
			return value, body, err
		}
		t.sleep(t.upTo(time.Second))
	}
	return value, nil, errEnded
}

// ask is call for a handler that returns its answer.
func ask[Q, R any](t *thread, name string, handle func(*Coordinator, Q) (R, error), request Q, acknowledged func()) (R, error) {
	value, _, err := call(t, name, func(c *Coordinator, respond wire.Responder[R]) {
		value, err := handle(c, request)
		respond(value, nil, err)
	}, acknowledged)
	return value, err
}

// serve hands one copy of a request to the coordinator, if it is up.
func serve[R any](s *simulation, name string, handle func(*Coordinator, wire.Responder[R]), acknowledged func(), receive wire.Responder[R]) {
	c, request := s.c, s.requests
	if c == nil {
		return
	}
	s.requests++
	s.note("request %d: %s", request, name)
	go handle(c, func(value R, body []byte, err error) {
		s.mu.Lock()
		defer s.mu.Unlock()
		s.replies = append(s.replies, reply{c, request, func() {
			s.unchecked = true
			s.note("reply %d: error %v", request, err)
			if _, failed := errors.AsType[*store.WriteError](err); failed {
				s.fault("write failed")
			} else if err == nil && acknowledged != nil {
				acknowledged()
			}
			kind := "reply"
			if err == nil && strings.HasPrefix(name, "commit") {
				kind = "commit's reply"
			}
			if kind != "reply" && !s.calm && s.IntN(60) == 0 {
				s.fault("coordinator killed before a reply")
				s.after(0, func() {
					if s.c == c {
						s.restart()
					}
				})
				return
			}
			s.transmit(kind, func() { receive(value, body, err) })
		}})
	})
}
