package main

/*
#cgo LDFLAGS: -ldl -lsqlite3
#include <dlfcn.h>
#include <sqlite3.h>
#include <stdlib.h>

// Makes every connection that this process opens from now on load the module. Gives an error or NULL.
static const char* registerModule(const char* path) {
	void* module = dlopen(path, RTLD_NOW);
	void* entry = module == NULL ? NULL : dlsym(module, "sqlite3_cel_init");
	if (entry == NULL) return dlerror();
	int code = sqlite3_auto_extension((void (*)(void))entry);
	return code == SQLITE_OK ? NULL : sqlite3_errstr(code);
}
*/
import "C"

import (
	"context"
	"errors"
	"fmt"
	"io"
	"os"
	"unsafe"

	"github.com/canonical/go-dqlite/app"
	"github.com/canonical/go-dqlite/client"
)

// runNode serves until its standard input closes, so that it cannot outlive the example.
func runNode(module, folder, address string, others []string) error {
	// dqlite opens its own connections, so this is the only way to reach them. Every node must do
	// it, since any of them may become the leader, which is the one that runs the SQL.
	path := C.CString(module)
	defer C.free(unsafe.Pointer(path))
	if message := C.registerModule(path); message != nil {
		return errors.New(C.GoString(message))
	}

	node, err := app.New(folder, app.WithAddress(address), app.WithCluster(others),
		app.WithLogFunc(func(client.LogLevel, string, ...interface{}) {}))
	if err != nil {
		return err
	}
	ctx, cancel := context.WithTimeout(context.Background(), patience)
	defer cancel()
	if err := node.Ready(ctx); err != nil {
		return err
	}
	fmt.Println("ready")
	_, err = io.Copy(io.Discard, os.Stdin)
	return err
}
