#include "emulator/devices/sketch/runtime/checkpoint.h"

#include <link.h>
#include <malloc.h>
#include <sys/auxv.h>
#include <sys/mman.h>
#include <sys/uio.h>
#include <ucontext.h>
#include <unistd.h>

#include <array>
#include <csignal>
#include <cstddef>
#include <cstdlib>
#include <new>

// NOLINTBEGIN(bugprone-reserved-identifier,readability-identifier-naming)
extern "C" std::byte __data_start, _end;
extern "C" std::byte* __libc_stack_end;
// NOLINTEND(bugprone-reserved-identifier,readability-identifier-naming)

namespace signrig::sketch {
namespace {

// Stack that is not in use is saved too, or an uninitialised variable would hold what the last
// capture in this process had left there.
constexpr std::size_t kSpareStack = std::size_t{32} * 1024;
constexpr int kHeapStep = 16 * 1024;
constexpr std::size_t kLargestHeap = std::size_t{16} * 1024 * 1024;

// The head of the file.
struct Bounds {
  std::byte* heap_end;
  std::byte* stack_start;
};

// The copying is done from here, since nothing of this is copied.
struct Copier {
  ucontext_t context;
  std::array<std::byte, std::size_t{64} * 1024> stack;
  std::byte* heap_start;
  Bounds bounds;
  int file;
  void (*done)(bool);
};

// Thread-local storage is far from the sketch's globals, which it may overrun.
constinit thread_local Copier* copier = nullptr;
constinit thread_local ucontext_t where_saved{};

// A static program has its thread-local storage at the start of its heap.
int find_heap_start(dl_phdr_info* program, std::size_t /*size*/, void* start) {
  *static_cast<void**>(start) = program->dlpi_tls_data;
  return 1;
}

bool transfer(ssize_t (*call)(int, const iovec*, int, off_t), Copier& own) {
  const auto range = [](std::byte* start, std::byte* end) {
    return iovec{start, static_cast<std::size_t>(end - start)};
  };
  const std::array parts{iovec{&own.bounds, sizeof own.bounds}, range(&__data_start, &_end),
                         range(own.heap_start, own.bounds.heap_end),
                         range(own.bounds.stack_start, __libc_stack_end)};
  std::size_t size = 0;
  for (const iovec& part : parts) size += part.iov_len;
  const ssize_t moved = call(own.file, parts.data(), parts.size(), 0);
  close(own.file);
  return moved == static_cast<ssize_t>(size);
}

void write_memory() {
  copier->done(transfer(pwritev, *copier));
}

void read_memory() {
  Copier& own = *copier;
  if (pread(own.file, &own.bounds, sizeof own.bounds, 0) != sizeof own.bounds ||
      (own.bounds.heap_end != sbrk(0) && brk(own.bounds.heap_end) != 0) || !transfer(preadv, own)) {
    _exit(EXIT_FAILURE);
  }
}

// When the work is done, the process goes to where the memory that it then has was saved.
const ucontext_t* copier_doing(void (*work)(), int file) {
  copier->file = file;
  copier->context.uc_stack = {.ss_sp = copier->stack.data(), .ss_size = copier->stack.size()};
  copier->context.uc_link = &where_saved;
  makecontext(&copier->context, work, 0);
  return &copier->context;
}

}  // namespace

void prepare_for_checkpoints() {
  void* heap_start = nullptr;
  dl_iterate_phdr(find_heap_start, &heap_start);
  if (getauxval(AT_BASE) != 0 || heap_start < &_end || heap_start > sbrk(0)) return;
  void* memory =
      mmap(nullptr, sizeof(Copier), PROT_READ | PROT_WRITE, MAP_PRIVATE | MAP_ANONYMOUS, -1, 0);
  if (memory == MAP_FAILED) return;
  copier = new (memory) Copier;
  copier->heap_start = static_cast<std::byte*>(heap_start);
  getcontext(&copier->context);
  sigfillset(&copier->context.uc_sigmask);
  // The heap is to be in one piece, and small.
  mallopt(M_MMAP_MAX, 0);
  mallopt(M_TOP_PAD, kHeapStep);
  malloc_trim(0);
}

void save_checkpoint(int file, void (*done)(bool is_saved)) {
  auto* const heap_end = static_cast<std::byte*>(sbrk(0));
  if (copier == nullptr || heap_end > copier->heap_start + kLargestHeap) {
    close(file);
    return done(false);
  }
  copier->bounds = {heap_end, static_cast<std::byte*>(__builtin_frame_address(0)) - kSpareStack};
  copier->done = done;
  swapcontext(&where_saved, copier_doing(write_memory, file));
}

void load_checkpoint(int file) {
  setcontext(copier_doing(read_memory, file));
  _exit(EXIT_FAILURE);
}

}  // namespace signrig::sketch
