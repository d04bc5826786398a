//go:build unix

package e2e

import (
	"crypto/ed25519"
	"crypto/rand"
	"crypto/x509"
	"crypto/x509/pkix"
	"encoding/pem"
	"fmt"
	"net"
	"os"
	"os/exec"
	"path/filepath"
	"strings"
	"testing"
	"time"
)

func freeAddress(t testing.TB) string {
	l, err := net.Listen("tcp", "127.0.0.1:0")
	check(t, err)
	defer func() { check(t, l.Close()) }()
	return l.Addr().String()
}

func TestAnExternalServerIsKilledAndWiped(t *testing.T) {
	t.Parallel()
	need(t, "nats-server")
	address := freeAddress(t)
	_, port, _ := net.SplitHostPort(address)
	server := func() *process {
		p := launch(t, exec.Command("nats-server", "-a", "127.0.0.1", "-p", port, "-js", "-sd", t.TempDir()))
		p.awaitLog("Server is ready")
		return p
	}
	first := server()
	j, dir, c := newJob(t, randomGraph(t, 100_000), 4, 800), t.TempDir(), newCluster(t, "--nats=nats://"+address)
	w, client := c.worker(), c.submit(j, dir)
	w.awaitLog("checkpoint saved")
	first.kill()
	server()
	c.finish(client, j, dir)
}

// loopbackCertificate writes a certificate that is its own authority.
func loopbackCertificate(t testing.TB) (certPath, keyPath string) {
	public, private, err := ed25519.GenerateKey(nil)
	check(t, err)
	template := &x509.Certificate{Subject: pkix.Name{CommonName: "test"}, IPAddresses: []net.IP{net.IPv4(127, 0, 0, 1)}, NotAfter: time.Now().Add(time.Hour)}
	certificate, err := x509.CreateCertificate(rand.Reader, template, template, public, private)
	check(t, err)
	key, err := x509.MarshalPKCS8PrivateKey(private)
	check(t, err)
	certPath, keyPath = filepath.Join(t.TempDir(), "cert.pem"), filepath.Join(t.TempDir(), "key.pem")
	check(t, os.WriteFile(certPath, pem.EncodeToMemory(&pem.Block{Type: "CERTIFICATE", Bytes: certificate}), 0o600))
	check(t, os.WriteFile(keyPath, pem.EncodeToMemory(&pem.Block{Type: "PRIVATE KEY", Bytes: key}), 0o600))
	return certPath, keyPath
}

func TestAThreeNodeClusterStartsShortAndLosesANode(t *testing.T) {
	need(t, "nats-server")
	t.Parallel() // it mostly waits for elections
	certificate, key := loopbackCertificate(t)
	settings := map[string]string{"CA": certificate, "CERT": certificate, "KEY": key, "PASSWORD": "first-secret", "WORKER_PASSWORD": "second-secret"}
	var peering, urls, workerURLs []string
	for i := range 3 {
		peering = append(peering, freeAddress(t))
		settings[fmt.Sprint("ROUTE_", i+1)] = "nats-route://" + peering[i]
	}
	var commands []*exec.Cmd
	for i := range 3 {
		settings["NAME"], settings["LISTEN"], settings["PEERING"], settings["DIR"] = fmt.Sprint("node", i), freeAddress(t), peering[i], t.TempDir()
		urls, workerURLs = append(urls, "tls://switchyard:first-secret@"+settings["LISTEN"]), append(workerURLs, "tls://worker:second-secret@"+settings["LISTEN"])
		cmd := exec.Command("nats-server", "-c", filepath.Join(root, "configs", "nats-cluster.conf"))
		for name, value := range settings {
			cmd.Env = append(cmd.Env, fmt.Sprintf("NATS_%s=%q", name, value))
		}
		commands = append(commands, cmd)
	}
	nodes := []*process{launch(t, commands[0]), launch(t, commands[1])}
	for _, node := range nodes {
		node.awaitLog("Server is ready")
	}
	j, dir := newJob(t, randomGraph(t, 100_000), 4, 800), t.TempDir()
	c := &cluster{t: t, dir: t.TempDir(), serveArgs: []string{"--nats-ca", certificate},
		env: []string{"SWITCHYARD_NATS=" + strings.Join(urls, ","), "SWITCHYARD_NATS_WORKER_URL=" + strings.Join(workerURLs, ",")}}
	c.serve()
	c.coordinator.awaitLog("it depends on one")
	nodes = append(nodes, launch(t, commands[2]))
	c.coordinator.awaitLog("now on three NATS servers")
	w, client := c.worker(), c.submit(j, dir)
	w.awaitLog("checkpoint saved")
	victim := nodes[0]
	for _, node := range nodes {
		if node.logged("new stream leader") {
			victim = node
		}
	}
	victim.kill()
	c.finish(client, j, dir)
	for _, p := range []*process{c.coordinator, w, client} {
		if p.logged("-secret") {
			t.Errorf("%v logged a password", p.cmd.Args)
		}
	}
}

func TestTheConfigsRun(t *testing.T) {
	for name, commands := range map[string][2]string{
		"configs": {"switchyard serve --config $ROOT/configs/coordinator.toml", "switchyard worker --config $ROOT/configs/worker.toml"},
		"systemd": {unitCommand(t), "switchyard worker --access cluster/worker.json"},
	} {
		t.Run(name, func(t *testing.T) {
			dir := t.TempDir()
			var started []*process
			for _, command := range commands {
				cmd := exec.Command("sh", "-c", "exec "+command)
				cmd.Dir, cmd.Env = dir, append(os.Environ(), "ROOT="+root, "SWITCHYARD_LISTEN=127.0.0.1:0")
				started = append(started, launch(t, cmd))
			}
			started[0].awaitLog("the coordinator is ready")
			args := []string{"sample", karate(), "--seed=1", "-n=3"}
			if succeed(t, append(args, "--access", filepath.Join(dir, "cluster", "access.json"))...) != succeed(t, args...) {
				t.Error("the cluster's samples differ from local ones")
			}
		})
	}
}

// unitCommand returns the systemd unit's command, moved to loopback and the current folder.
func unitCommand(t *testing.T) string {
	unit, err := os.ReadFile(filepath.Join(root, "configs", "switchyard.service"))
	check(t, err)
	_, command, _ := strings.Cut(string(unit), "ExecStart=/usr/local/bin/")
	command, _, _ = strings.Cut(command, " --listen :4333\n")
	return strings.Replace(command, "/var/lib/switchyard", "cluster", 1) + " --listen 127.0.0.1:0"
}

// A site may allow few consumers. Jobs then take turns, and a restart leaves none behind.
func TestJobsShareOneConsumer(t *testing.T) {
	need(t, "nats-server")
	address, config := freeAddress(t), filepath.Join(t.TempDir(), "nats.conf")
	check(t, os.WriteFile(config, fmt.Appendf(nil, `listen: %q, jetstream {store_dir: %q}, no_auth_user: u
		accounts {A {users: [{user: u, password: p}], jetstream {max_consumers: 1}}}`, address, t.TempDir()), 0o600))
	launch(t, exec.Command("nats-server", "-c", config)).awaitLog("Server is ready")
	c := newCluster(t, "--nats=nats://"+address)
	first := c.detach("sample", karate(), "-n=5")
	second := c.detach("sample", karate(), "-n=5")
	eventually(t, "the status to name the cause", func() bool { return strings.Contains(c.status(second).Waiting, "maximum consumers") })
	c.coordinator.kill()
	succeed(t, "cancel", first, "--dir", c.dir)
	c.serve()
	third := c.detach("sample", karate(), "-n=5")
	c.worker()
	for _, id := range []string{second, third} {
		succeed(t, "export", id, c.access())
	}
}
