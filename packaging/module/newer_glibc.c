/* What GCC's runtime libraries use from glibc versions above our floor. They are linked into the
 * module, and these definitions are private to it. */
#define _GNU_SOURCE
#include <dlfcn.h>
#include <link.h>
#include <stddef.h>
#include <stdint.h>
#include <sys/stat.h>
#include <sys/syscall.h>
#include <unistd.h>

/* When set, it lets reference counts do without atomic instructions. */
char __libc_single_threaded = 0;

/* On our 64-bit platforms, glibc's structure is the kernel's. */
int fstat64(int file, struct stat64* status) { return (int)syscall(SYS_fstat, file, status); }

struct Search {
  uintptr_t address;
  struct dl_find_object* found;
};

static int visitObject(struct dl_phdr_info* object, size_t size, void* data) {
  (void)size;
  const struct Search* search = data;
  struct dl_find_object found = {0};
  for (int i = 0; i < object->dlpi_phnum; ++i) {
    const ElfW(Phdr)* segment = &object->dlpi_phdr[i];
    const uintptr_t start = object->dlpi_addr + segment->p_vaddr;
    if (segment->p_type == PT_GNU_EH_FRAME) found.dlfo_eh_frame = (void*)start;
    if (segment->p_type == PT_LOAD && search->address - start < segment->p_memsz) {
      found.dlfo_map_start = (void*)start;
      found.dlfo_map_end = (void*)(start + segment->p_memsz);
    }
  }
  *search->found = found;
  return found.dlfo_map_end != NULL;
}

/* Throwing an exception calls this, to find the unwinding table for an address. */
int _dl_find_object(void* address, struct dl_find_object* found) {
  struct Search search = {(uintptr_t)address, found};
  return dl_iterate_phdr(visitObject, &search) ? 0 : -1;
}
