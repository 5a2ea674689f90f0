package main

import (
	"bufio"
	"context"
	"database/sql"
	"fmt"
	"io"
	"net"
	"os"
	"os/exec"
	"time"

	"github.com/canonical/go-dqlite/client"
	"github.com/canonical/go-dqlite/driver"
)

const patience = 2 * time.Minute

type process struct {
	command *exec.Cmd
	input   io.Closer
}

// A cluster is some nodes on this machine, each a process of its own, by their addresses.
type cluster struct {
	nodes     map[string]process
	addresses []string
	store     *client.InmemNodeStore
}

func newCluster() *cluster {
	store := client.NewInmemNodeStore()
	connector, err := driver.New(store)
	check(err)
	sql.Register("dqlite", connector)
	return &cluster{nodes: map[string]process{}, store: store}
}

func freeAddress() string {
	listener, err := net.Listen("tcp", "127.0.0.1:0")
	check(err)
	defer listener.Close()
	return listener.Addr().String()
}

func (c *cluster) addNode(ctx context.Context, module, scratch string) {
	folder, err := os.MkdirTemp(scratch, "node")
	check(err)
	address := freeAddress()
	command := exec.Command(os.Args[0], append([]string{"node", module, folder, address}, c.addresses...)...)
	// Keeps go-dqlite from putting SQLite in its mode for a single thread.
	command.Env = append(os.Environ(), "GO_DQLITE_MULTITHREAD=1")
	command.Stderr = os.Stderr
	input, err := command.StdinPipe()
	check(err)
	output, err := command.StdoutPipe()
	check(err)
	check(command.Start())
	if _, err := bufio.NewReader(output).ReadString('\n'); err != nil {
		check(fmt.Errorf("the node on %s did not start: %w", address, err))
	}
	c.nodes[address] = process{command, input}
	c.addresses = append(c.addresses, address)
	known, err := c.store.Get(ctx)
	check(err)
	check(c.store.Set(ctx, append(known, client.NodeInfo{Address: address})))
}

// leader waits until there is one, and every node has a vote, and gives its address.
func (c *cluster) leader(ctx context.Context) string {
	for ; ; time.Sleep(100 * time.Millisecond) {
		check(ctx.Err())
		if address, voters := c.askLeader(ctx); voters == len(c.addresses) && address != "" {
			return address
		}
	}
}

func (c *cluster) askLeader(ctx context.Context) (address string, voters int) {
	connection, err := client.FindLeader(ctx, c.store)
	if err != nil {
		return "", 0
	}
	defer connection.Close()
	leader, err := connection.Leader(ctx)
	if err != nil {
		return "", 0
	}
	members, _ := connection.Cluster(ctx)
	for _, member := range members {
		if member.Role == client.Voter {
			voters++
		}
	}
	return leader.Address, voters
}

// kill gives the node no chance to hand anything over.
func (c *cluster) kill(address string) {
	node := c.nodes[address]
	check(node.command.Process.Kill())
	_ = node.command.Wait()
	delete(c.nodes, address)
}

func (c *cluster) stop() {
	for address := range c.nodes {
		c.kill(address)
	}
}
