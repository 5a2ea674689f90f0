// Runs CEL in dqlite, a SQLite that is replicated over several machines. It starts three nodes on
// loopback, asks some questions, kills the leader, and asks them again.
//
// Usage: example MODULE SCRATCH_FOLDER
package main

import (
	"context"
	"database/sql"
	"fmt"
	"log"
	"os"
	"strings"
)

var schema = []string{
	`CREATE TABLE orders(
		id INTEGER PRIMARY KEY, country TEXT, doc TEXT CHECK (cel_match('total > 0', doc)))`,
	`CREATE INDEX by_email ON orders(cel_eval('email.lower()', doc))`,
	`CREATE VIRTUAL TABLE search USING cel_filter(orders)`,
	`CREATE VIRTUAL TABLE alerts USING cel_rules(channel)`,
	`INSERT INTO orders VALUES
		(1, 'FR', '{"email": "Zoe@Example.org", "total": 40}'),
		(2, 'IN', '{"email": "ravi@example.com", "total": 1500}'),
		(3, 'FR', '{"email": "zoe@example.org", "total": 900}')`,
	`INSERT INTO alerts(expr, channel) VALUES
		('total > 1000', 'finance'), ('email.endsWith(".com")', 'sales'), ('total < 10', 'nobody')`,
}

var questions = [][2]string{
	{"index", `SELECT group_concat(id) FROM orders INDEXED BY by_email
		WHERE cel_eval('email.lower()', doc) = 'zoe@example.org'`},
	{"cel_filter", `SELECT group_concat(id) FROM search('country == "FR" && id > 1')`},
	{"cel_rules", `SELECT group_concat(channel) FROM (
		SELECT channel FROM orders CROSS JOIN alerts(orders.doc) WHERE orders.id = 2 ORDER BY 1)`},
}

func check(err error) {
	if err != nil {
		log.Fatal(err)
	}
}

func ask(ctx context.Context, db *sql.DB) {
	_, err := db.ExecContext(ctx, `INSERT INTO orders(doc) VALUES ('{"email": "a@b.c", "total": 0}')`)
	fmt.Println("  CHECK refuses a total of 0:", strings.Contains(fmt.Sprint(err), "CHECK constraint"))
	for _, question := range questions {
		var answer string
		check(db.QueryRowContext(ctx, question[1]).Scan(&answer))
		fmt.Printf("  %s: %s\n", question[0], answer)
	}
}

func connect(ctx context.Context, statements ...string) *sql.DB {
	db, err := sql.Open("dqlite", "shop")
	check(err)
	for _, statement := range statements {
		_, err := db.ExecContext(ctx, statement)
		check(err)
	}
	return db
}

func main() {
	if len(os.Args) >= 5 && os.Args[1] == "node" {
		check(runNode(os.Args[2], os.Args[3], os.Args[4], os.Args[5:]))
		return
	}
	if len(os.Args) != 3 {
		log.Fatal("usage: example MODULE SCRATCH_FOLDER")
	}
	ctx, cancel := context.WithTimeout(context.Background(), patience)
	defer cancel()
	nodes := newCluster()
	defer nodes.stop()
	for i := 0; i < 3; i++ {
		nodes.addNode(ctx, os.Args[1], os.Args[2])
	}
	nodes.leader(ctx)

	fmt.Println("With three nodes:")
	db := connect(ctx, schema...)
	ask(ctx, db)
	check(db.Close())

	killed := nodes.leader(ctx)
	nodes.kill(killed)
	fmt.Println("The leader is killed, and another takes over:", nodes.leader(ctx) != killed)
	ask(ctx, connect(ctx))

	fmt.Println("With one more order and one more rule:")
	ask(ctx, connect(ctx,
		`INSERT INTO orders VALUES (4, 'FR', '{"email": "ZOE@example.org", "total": 5}')`,
		`INSERT INTO alerts(expr, channel) VALUES ('total == 1500', 'audit')`))
}
