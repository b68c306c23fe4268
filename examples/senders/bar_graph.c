// Draws a bar for each height, from 0 to 8. Usage: bar_graph PORT HEIGHT...
// Build it with: cc bar_graph.c -o bar_graph -lserialport
#include <libserialport.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

static void require(int holds, const char* what) {
  if (holds) return;
  fprintf(stderr, "bar_graph: %s\n", what);
  exit(EXIT_FAILURE);
}

static void send_command(struct sp_port* port, const char* command) {
  const size_t size = strlen(command);
  require(sp_blocking_write(port, command, size, 0) == (int)size, "can't write to the port");
}

int main(int argc, char** argv) {
  require(argc > 2, "usage: bar_graph PORT HEIGHT...");
  struct sp_port* port = NULL;
  require(sp_get_port_by_name(argv[1], &port) == SP_OK, "there is no such port");
  require(sp_open(port, SP_MODE_READ_WRITE) == SP_OK, "can't open the port");
  // libserialport keeps whatever settings the port had, so give them all.
  require(sp_set_baudrate(port, 9600) == SP_OK && sp_set_bits(port, 8) == SP_OK &&
              sp_set_parity(port, SP_PARITY_NONE) == SP_OK && sp_set_stopbits(port, 1) == SP_OK &&
              sp_set_flowcontrol(port, SP_FLOWCONTROL_NONE) == SP_OK,
          "can't set the port up");

  // A board that restarts when its port is opened needs a wait here: see status.py.
  send_command(port, "C\004");
  for (int i = 2; i < argc; ++i) {
    // H shifts the picture left, and adds a bar at the right.
    const char command[] = {'H', argv[i][0], '\004', '\0'};
    send_command(port, command);
  }

  sp_drain(port);
  sp_close(port);
  sp_free_port(port);
  return EXIT_SUCCESS;
}
