// Lights the matrix one row of one colour at a time, from Timer 5, which also keeps the time.
#pragma once

#include <stdint.h>

#include "firmware-core/base/time.h"
#include "firmware-core/matrix/matrix.h"

namespace signrig {
namespace firmware {

void start_scanning(bool one_colour);

// Call it after every change. The matrix must last: its frame is read as each row is due.
void show_matrix(const Matrix& matrix, uint8_t level);

Millis milliseconds();

}  // namespace firmware
}  // namespace signrig
