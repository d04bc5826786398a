// Package broker runs the embedded NATS server.
package broker

import (
	"cmp"
	"crypto/tls"
	"errors"
	"fmt"
	"net"
	"os"
	"time"

	"github.com/hashicorp/go-hclog"
	"github.com/nats-io/nats-server/v2/server"
	"github.com/nats-io/nats.go"

	"github.com/switchyard-graphs/switchyard/internal/wire"
	"github.com/switchyard-graphs/switchyard/protocol"
)

// A Listener says how other processes may connect: only by TLS, and with a role's password.
type Listener struct {
	Host        string
	Port        int // 0 picks a free one
	Certificate tls.Certificate
	Namespace   string
	Passwords   map[string]string // by role
}

// A Broker is a running NATS server.
type Broker struct{ server *server.Server }

// Start starts a server with JetStream in memory. Without a listener it is
// reachable only from this process. If the temporary folder is full it uses dir for a moment, unless that is "".
func Start(dir string, listener *Listener, log hclog.Logger) (*Broker, error) {
	scratch, err := scratchFolder(dir)
	if err != nil {
		return nil, fmt.Errorf("the task queue needs a temporary folder (see TMPDIR): %w", err)
	}
	defer os.RemoveAll(scratch) //nolint:errcheck // an empty folder left over does no harm
	options := &server.Options{
		ServerName: "switchyard", DontListen: listener == nil, NoSigs: true, NoSystemAccount: true,
		JetStream: true, StoreDir: scratch, JetStreamMaxMemory: 256 << 20, JetStreamMaxStore: 1 << 20,
		MaxPending: 256 << 20, WriteDeadline: 30 * time.Second, PingInterval: 20 * time.Second,
	}
	if listener != nil {
		listener.apply(options)
	}
	s, err := server.NewServer(options)
	if err != nil {
		return nil, err
	}
	logger := &natsLogger{log: log.Named("nats"), fatal: make(chan string, 1)}
	s.SetLogger(logger, false, false)
	s.Start()
	for deadline := time.Now().Add(30 * time.Second); len(logger.fatal) == 0 && time.Now().Before(deadline); {
		if s.ReadyForConnections(100 * time.Millisecond) {
			return &Broker{s}, nil
		}
	}
	s.Shutdown()
	if len(logger.fatal) > 0 {
		return nil, errors.New("the embedded NATS server cannot start: " + <-logger.fatal)
	}
	return nil, errors.New("the embedded NATS server did not start in time")
}

// scratchFolder is for JetStream, which insists on one though it will store nothing.
func scratchFolder(dir string) (scratch string, first error) {
	for _, parent := range []string{os.TempDir(), dir, "/dev/shm"} {
		if parent == "" {
			continue
		}
		scratch, err := os.MkdirTemp(parent, ".switchyard-")
		if err == nil {
			return scratch, nil
		}
		first = cmp.Or(first, err)
	}
	return "", first
}

func (l *Listener) apply(options *server.Options) {
	options.Host, options.Port = l.Host, l.Port
	if l.Port == 0 {
		options.Port = server.RANDOM_PORT
	}
	options.TLSConfig = &tls.Config{Certificates: []tls.Certificate{l.Certificate}, MinVersion: tls.VersionTLS13}
	options.TLS = true
	options.TLSTimeout, options.AuthTimeout = 30, 30 // seconds: a whole job array may connect at once
	subject := func(name string) string { return wire.Subject(l.Namespace, name) }
	queue := protocol.QueueName(l.Namespace)
	allow := func(role string, publish ...string) *server.Permissions {
		return &server.Permissions{
			Publish:   &server.SubjectPermission{Allow: append(publish, subject("blob.*"))},
			Subscribe: &server.SubjectPermission{Allow: []string{wire.Inbox(l.Namespace, role) + ".>", protocol.WakeSubject(l.Namespace)}},
		}
	}
	for role, permissions := range map[string]*server.Permissions{
		"coordinator": nil,
		"client":      allow("client", subject("client.*")),
		"worker": allow("worker", subject("worker.*"),
			"$JS.API.CONSUMER.INFO."+queue+".*", "$JS.API.CONSUMER.MSG.NEXT."+queue+".*", "$JS.ACK.>"),
	} {
		options.Users = append(options.Users, &server.User{Username: role, Password: l.Passwords[role], Permissions: permissions})
	}
}

// InProcess returns the option that connects to the server without a socket.
func (b *Broker) InProcess() nats.Option { return nats.InProcessServer(b.server) }

// Port returns the port on which the server listens.
func (b *Broker) Port() int { return b.server.Addr().(*net.TCPAddr).Port }

// Close stops the server.
func (b *Broker) Close() {
	b.server.Shutdown()
	b.server.WaitForShutdown()
}

// natsLogger lowers the server's messages by a level or two, since the
// coordinator reports what matters. The server reports a failed start only here.
type natsLogger struct {
	log   hclog.Logger
	fatal chan string
}

func (l *natsLogger) Noticef(format string, v ...any) { l.log.Trace(fmt.Sprintf(format, v...)) }
func (l *natsLogger) Warnf(format string, v ...any)   { l.log.Debug(fmt.Sprintf(format, v...)) }
func (l *natsLogger) Errorf(format string, v ...any)  { l.log.Info(fmt.Sprintf(format, v...)) }
func (*natsLogger) Debugf(string, ...any)             {}
func (*natsLogger) Tracef(string, ...any)             {}

func (l *natsLogger) Fatalf(format string, v ...any) {
	select {
	case l.fatal <- fmt.Sprintf(format, v...):
	default:
	}
}
