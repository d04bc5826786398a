package protocol

import (
	"time"

	"github.com/switchyard-graphs/switchyard/internal/wire"
)

// None is an empty request or reply.
type None struct{}

// What workers ask of the coordinator.
var (
	// Heartbeat renews a worker's leases.
	Heartbeat = wire.Endpoint[Report, Orders]{Name: "worker.heartbeat"}
	// Claim asks for the leases on tasks that the queue delivered.
	Claim = wire.Endpoint[ClaimRequest, Grants]{Name: "worker.claim"}
	// Commit has a Batch as its body. The reply says that it is on disk.
	Commit = wire.Endpoint[CommitRequest, None]{Name: "worker.commit", Bulk: true}
	// SaveCheckpoint records a checkpoint whose state has been uploaded.
	SaveCheckpoint = wire.Endpoint[CheckpointRequest, None]{Name: "worker.checkpoint"}
	// Release hands back what is left of a task.
	Release = wire.Endpoint[ReleaseRequest, None]{Name: "worker.release"}
	// GetJob returns the job with an id.
	GetJob = wire.Endpoint[string, Job]{Name: "worker.job"}
)

// What clients ask of the coordinator. A job is named by its id, or by a
// prefix that fits only one.
var (
	// Submit creates, extends or resumes a job. It fails with wire.NotFound if the
	// coordinator lacks the input: upload that, and submit again.
	Submit    = wire.Endpoint[Job, Status]{Name: "client.submit"}
	GetStatus = wire.Endpoint[string, Status]{Name: "client.status"}
	Cancel    = wire.Endpoint[string, Status]{Name: "client.cancel"}
	Remove    = wire.Endpoint[string, Status]{Name: "client.remove"}
	// List returns some of the jobs whose ids follow the given one; none at the end.
	List = wire.Endpoint[string, []Status]{Name: "client.list", Bulk: true}
	// Fetch has as its reply's body the Batch that holds a sample. It waits a
	// moment for one that is not there, and then replies without a body.
	Fetch = wire.Endpoint[FetchRequest, Status]{Name: "client.fetch", Bulk: true}
)

// WakeSubject tells idle workers that there is new work.
func WakeSubject(namespace string) string { return wire.Subject(namespace, "wake") }

// QueueName returns the JetStream work queue of tasks. Each running job has a
// subject in it, and a consumer named by the job's id.
func QueueName(namespace string) string { return "switchyard-" + namespace }

// WorkerInfo describes a worker.
type WorkerInfo struct {
	ID       string   `json:"id"`
	Host     string   `json:"host"`
	Threads  int      `json:"threads"`
	Memory   int64    `json:"memory"`
	Measures []string `json:"measures,omitempty"` // the names of the commands that its owner configured
	// Stream is the newest stream version that it runs. A worker that does not say runs version 1.
	Stream int `json:"stream_version,omitempty"`
	// MemoryLimit is the bytes at which it would be killed, if it knows. Memory is what it plans for.
	MemoryLimit int64 `json:"memory_limit,omitempty"`
}

// A Report is a heartbeat.
type Report struct {
	WorkerInfo
	Tasks   []Held `json:"tasks,omitempty"`
	Leaving bool   `json:"leaving,omitempty"` // hands back every task
	// PullError is why the worker's pulls keep failing, if they do.
	PullError string `json:"pull_error,omitempty"`
	// Pressed says that the worker's memory is running out, so that a silence is likely to be a kill.
	Pressed bool `json:"memory_pressed,omitempty"`
}

// Held is a task that a worker is running.
type Held struct {
	Task
	Threads int     `json:"threads"`
	Partial float64 `json:"partial,omitempty"` // of the sample under way, from 0 to 1
}

// Orders answer a Report.
type Orders struct {
	Lost     []uint64      `json:"lost,omitempty"` // attempts to abandon
	Next     Advice        `json:"next"`
	Interval time.Duration `json:"interval_ns"` // until the next heartbeat
}

// Advice names the job from which a worker should pull next, if any.
type Advice struct {
	Job   string `json:"job,omitempty"`
	Share int64  `json:"share,omitempty"` // unclaimed samples for each worker
	Tasks int    `json:"tasks,omitempty"` // the most to take before asking again, so that other jobs get their share
	// ChainMemory is the least bytes for which to count each chain, once the job's estimate has proved too low.
	ChainMemory int64 `json:"chain_memory,omitempty"`
}

// A ClaimRequest asks to run tasks.
type ClaimRequest struct {
	Worker string `json:"worker"`
	Tasks  []Held `json:"tasks"`
	// ChainMemory is that of the Advice which the worker follows.
	ChainMemory int64 `json:"chain_memory,omitempty"`
}

// Grants answer a ClaimRequest, with a Grant for each task in order.
type Grants struct {
	Tasks []Grant `json:"tasks"`
	Next  Advice  `json:"next"`
}

// A Grant is the samples to run, which are none if the claim is refused.
type Grant struct {
	Range
	Checkpoints []Checkpoint `json:"checkpoints,omitempty"`
	// Hold is how long the worker may keep results back, to send them together.
	Hold time.Duration `json:"hold_ns,omitempty"`
}

// A CommitRequest goes with a batch of results.
type CommitRequest struct {
	Task    Task    `json:"task"`
	Host    string  `json:"host"`
	Seconds float64 `json:"seconds"` // that the batch took to compute
}

// A CheckpointRequest goes with a checkpoint.
type CheckpointRequest struct {
	Task       Task       `json:"task"`
	Checkpoint Checkpoint `json:"checkpoint"`
}

// A ReleaseRequest gives up a task. Without an error it is no failure.
type ReleaseRequest struct {
	Task  Task   `json:"task"`
	Error string `json:"error,omitempty"`
	// OutOfMemory says that the error is a kill of the measure's command, for memory.
	OutOfMemory bool `json:"out_of_memory,omitempty"`
}

// A FetchRequest asks for a sample's result.
type FetchRequest struct {
	Job    string `json:"job"`
	Sample int64  `json:"sample"`
}
