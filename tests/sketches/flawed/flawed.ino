// An RGB readerboard for the Due that speaks part of protocol fw2: ? Q = S L X F C @ K I T B.
// It stands for a release in the field, so it has three defects, each marked DEFECT.
// ../flawed.toml lists edits to it, which must each match one place in this file.
#include <Wire.h>

const byte kLedPins[] = {2, 3, 4, 5, 9, 8, 7, 6};
const char kLedLetters[] = "GyYrRbBW";
const byte kSpeaker = 12, kBusDrive = 16, kBusDeaf = 17;
// Eight shift registers of eight columns each share their clocks.
const byte kFirstData = 61, kShift = 62, kKeep = 63, kBlank = 64, kLatch = 65;
const byte kRowPins[] = {66, 67, 68, 19, 69};

const int kColumns = 64, kRows = 8, kPlanes = 4, kFlashPlane = 3;
const byte kEot = 0x04, kEsc = 0x1B, kNoLed = 0xFF;
const uint32_t kFlasherStep = 200;
const uint32_t kRowMicroseconds = 500;
const uint32_t kBlinkTime = 500;

// The Arduino builder declares every function here, before the first one.
struct Link;
struct Note;
struct Settings;

bool is_number(byte code) {
  return code >= '0' && code <= 'o';
}
bool ends_list(byte code) {
  return code == '$' || code == kEsc;
}

int index_in(const char* codes, byte code) {
  const char* found = code == 0 ? nullptr : strchr(codes, code);
  return found == nullptr ? -1 : found - codes;
}

// Negative unless both are hex digits.
int hex_pair(const byte* digits) {
  const int high = index_in("0123456789abcdef", tolower(digits[0]));
  const int low = index_in("0123456789abcdef", tolower(digits[1]));
  return high < 0 || low < 0 ? -1 : high * 16 + low;
}

// Settings, as the four bytes of the = command. A 24LC256 keeps them behind a mark.

struct Settings {
  byte address, usb_speed, bus_speed, global;
} settings = {'.', '5', '5', '?'};

const byte kEeprom = 0x50, kSavedMark = 0xA5;
const long kBaudRates[] = {300,   600,   1200,  2400,  4800,  9600,  14400,
                           19200, 28800, 31250, 38400, 57600, 115200};

long baud_rate(byte code) {
  const int index = index_in("0123456789ABC", code);
  return index < 0 ? 0 : kBaudRates[index];
}

bool is_valid(const Settings& wanted) {
  return (wanted.address == '.' || is_number(wanted.address)) && baud_rate(wanted.usb_speed) > 0 &&
         baud_rate(wanted.bus_speed) > 0 && wanted.global >= '0' && wanted.global <= '?';
}

void address_eeprom() {
  Wire.beginTransmission(kEeprom);
  Wire.write(0);
  Wire.write(0);
}

void save_settings() {
  const Settings saved = settings;
  address_eeprom();
  Wire.write(kSavedMark);
  Wire.write(reinterpret_cast<const byte*>(&saved), sizeof saved);
  Wire.endTransmission();
  delay(5);  // The chip's write cycle.
}

void load_settings() {
  address_eeprom();
  Wire.endTransmission();
  Wire.requestFrom(kEeprom, 1 + sizeof settings);
  if (Wire.read() != kSavedMark) return;
  Settings stored;
  Wire.readBytes(reinterpret_cast<byte*>(&stored), sizeof stored);
  if (is_valid(stored)) settings = stored;
}

void open_links() {
  static byte usb_speed;
  if (usb_speed != settings.usb_speed) Serial.begin(baud_rate(settings.usb_speed));
  usb_speed = settings.usb_speed;
  Serial3.begin(baud_rate(settings.bus_speed));
  digitalWrite(kBusDeaf, settings.address == '.');
}

// The status LEDs.

byte steady_leds;
byte flasher[64];
int flasher_length;
uint32_t flasher_start;

byte led_named(byte code) {
  const int position = max(index_in(kLedLetters, code), index_in("01234567", code));
  return position < 0 ? kNoLed : position;
}

byte bit_of(byte led) {
  return led == kNoLed ? 0 : 1 << led;
}
uint32_t flasher_steps() {
  return (millis() - flasher_start) / kFlasherStep;
}

byte lit_leds() {
  if (flasher_length == 0) return steady_leds;
  // A lone LED takes turns with darkness.
  const int position = flasher_steps() % max(flasher_length, 2);
  return position < flasher_length ? bit_of(flasher[position]) : 0;
}

void light_steadily(const byte* codes, int count) {
  flasher_length = 0;
  steady_leds = 0;
  for (int at = 0; at < count; ++at) steady_leds |= bit_of(led_named(codes[at]));
}

void start_flasher(const byte* codes, int count) {
  steady_leds = 0;
  flasher_length = min(count, 64);
  for (int at = 0; at < flasher_length; ++at) flasher[at] = led_named(codes[at]);
  flasher_start = millis();
}

void drive_leds() {
  static byte driven;
  const byte lit = lit_leds();
  if (lit == driven) return;
  driven = lit;
  for (int led = 0; led < 8; ++led) digitalWrite(kLedPins[led], lit >> led & 1);
}

// Sound. The Due has no tone(), so the sketch swings the pin itself.

struct Note {
  uint32_t half_period;  // In microseconds; 0 for a rest.
  uint32_t length;       // In milliseconds.
} tune[128];
int tune_length, note_playing;
bool tune_repeats;
uint32_t note_start, last_swing;

// Reads one note, and returns the number of its bytes, or 0 if it is none.
int read_note(const byte* text, Note& note) {
  int size = 1;
  note.half_period = 0;
  if (toupper(text[0]) != 'R') {
    int semitone = index_in("C D EF G A B", toupper(text[0]));
    if (semitone < 0 || text[0] == ' ') return 0;
    if (text[1] == '#' || toupper(text[1]) == 'B') semitone += text[size++] == '#' ? 1 : -1;
    const int octave = index_in("012345678", text[size++]);
    if (octave < 0) return 0;
    const double hertz = 440 * pow(2, octave - 4 + (semitone - 9) / 12.0);
    note.half_period = lround(500000 / hertz);
  }
  const int hundredths = hex_pair(text + size);
  note.length = hundredths * 10;
  return hundredths < 0 ? 0 : size + 2;
}

bool start_tune(bool repeats, const byte* text) {
  tune_length = note_playing = 0;
  int count = 0;
  while (!ends_list(*text)) {
    const int size = count < 128 ? read_note(text, tune[count++]) : 0;
    if (size == 0) return false;
    text += size;
  }
  tune_length = count;
  tune_repeats = repeats;
  note_start = millis();
  last_swing = micros();
  return true;
}

bool is_sounding() {
  return note_playing < tune_length && tune[note_playing].half_period > 0;
}

void advance_tune() {
  if (note_playing == tune_length || millis() - note_start < tune[note_playing].length) return;
  note_start += tune[note_playing].length;
  last_swing = micros();
  if (++note_playing == tune_length && tune_repeats) note_playing = 0;
}

void swing_speaker() {
  static bool is_high;
  if (!is_sounding() || micros() - last_swing < tune[note_playing].half_period) return;
  last_swing += tune[note_playing].half_period;
  is_high = !is_high;
  digitalWrite(kSpeaker, is_high);
}

void pause(uint32_t microseconds) {
  if (!is_sounding()) return delayMicroseconds(microseconds);
  for (const uint32_t start = micros(); micros() - start < microseconds;) {
    swing_speaker();
    delayMicroseconds(5);
  }
}

// The matrix. A byte is a column of one plane, with bit 0 at the top.

byte planes[kPlanes][kColumns];
int cursor;
byte colour = 1;

// Three columns for each digit and capital. Small letters are drawn as capitals.
const char kGlyphCodes[] = " 0123456789ABCDEFGHIJKLMNOPQRSTUVWXYZ";
const byte kGlyphs[][3] = {
    {0x00, 0x00, 0x00}, {0x7F, 0x41, 0x7F}, {0x42, 0x7F, 0x40}, {0x79, 0x49, 0x4F},  // to 2
    {0x49, 0x49, 0x7F}, {0x0F, 0x08, 0x7F}, {0x4F, 0x49, 0x79}, {0x7F, 0x49, 0x79},  // to 6
    {0x01, 0x79, 0x07}, {0x7F, 0x49, 0x7F}, {0x4F, 0x49, 0x7F}, {0x7E, 0x09, 0x7E},  // to A
    {0x7F, 0x49, 0x36}, {0x3E, 0x41, 0x22}, {0x7F, 0x41, 0x3E}, {0x7F, 0x49, 0x41},  // to E
    {0x7F, 0x09, 0x01}, {0x3E, 0x41, 0x7A}, {0x7F, 0x08, 0x7F}, {0x41, 0x7F, 0x41},  // to I
    {0x20, 0x40, 0x3F}, {0x7F, 0x14, 0x63}, {0x7F, 0x40, 0x40}, {0x7F, 0x06, 0x7F},  // to M
    {0x7F, 0x01, 0x7E}, {0x3E, 0x41, 0x3E}, {0x7F, 0x09, 0x06}, {0x1E, 0x21, 0x5E},  // to Q
    {0x7F, 0x09, 0x76}, {0x46, 0x49, 0x31}, {0x01, 0x7F, 0x01}, {0x7F, 0x40, 0x7F},  // to U
    {0x1F, 0x60, 0x1F}, {0x7F, 0x30, 0x7F}, {0x77, 0x08, 0x77}, {0x07, 0x78, 0x07},  // to Y
    {0x71, 0x49, 0x47}};
const byte kUnknownGlyph[3] = {0x55, 0x2A, 0x55};
const int kCellWidth = 6;

void clear_matrix() {
  memset(planes, 0, sizeof planes);
  cursor = 0;
}

void paint_column(int column, byte pixels, bool merges) {
  if (column >= kColumns) return;
  for (int plane = 0; plane < kPlanes; ++plane) {
    byte& bits = planes[plane][column];
    bits = merges ? bits & ~pixels : 0;
    if (colour >> plane & 1) bits |= pixels;
  }
}

void draw_text(const byte* text, bool merges) {
  for (; *text != kEsc; ++text) {
    const int index = index_in(kGlyphCodes, toupper(*text));
    const byte* glyph = index < 0 ? kUnknownGlyph : kGlyphs[index];
    // DEFECT: text that doesn't merge should also clear the columns between its glyphs.
    for (int column = 0; column < 3; ++column) paint_column(cursor + column, glyph[column], merges);
    cursor = min(cursor + kCellWidth, kColumns);
  }
}

bool draw_image(int left, const byte* text, bool merges) {
  byte image[kPlanes][kColumns] = {};
  int width = 0;
  for (int plane = 0; plane < kPlanes; ++plane, ++text) {
    for (int column = 0; !ends_list(*text); ++column, text += 2) {
      if (hex_pair(text) < 0) return false;
      if (left + column >= kColumns) continue;
      image[plane][column] = hex_pair(text);
      width = max(width, column + 1);
    }
  }
  for (int plane = 0; plane < kPlanes; ++plane) {
    for (int column = 0; column < width; ++column) {
      byte& bits = planes[plane][left + column];
      bits = image[plane][column] | (merges ? bits : 0);
    }
  }
  cursor = left + width;
  return true;
}

bool has_pixels(int plane) {
  for (const byte bits : planes[plane]) {
    if (bits != 0) return true;
  }
  return false;
}

bool hides_flashing_pixels() {
  static uint32_t first_drawn;
  if (!has_pixels(kFlashPlane)) first_drawn = millis();
  return (millis() - first_drawn) / kBlinkTime % 2 == 1;
}

void pulse(byte pin) {
  digitalWrite(pin, HIGH);
  digitalWrite(pin, LOW);
}

// Shows the next row of the next colour that has any pixels.
void scan_row() {
  static int line;
  const bool hides = hides_flashing_pixels();
  line = (line + 1) % (3 * kRows);
  for (int passed = 0; !has_pixels(line / kRows); line = (line + kRows) % (3 * kRows)) {
    if (++passed == 3) return pause(kRowMicroseconds);
  }
  for (int offset = 7; offset >= 0; --offset) {
    for (int block = 0; block < 8; ++block) {
      const int column = block * 8 + offset;
      const byte bits = planes[line / kRows][column] & ~(hides ? planes[kFlashPlane][column] : 0);
      digitalWrite(kFirstData - block, bits >> line % kRows & 1);
    }
    pulse(kShift);
    swing_speaker();
  }
  pulse(kLatch);
  for (int bit = 0; bit < 5; ++bit) digitalWrite(kRowPins[bit], line >> bit & 1);
  digitalWrite(kBlank, LOW);
  pause(kRowMicroseconds);
  digitalWrite(kBlank, HIGH);
}

// Replies. None has a byte that the bus would have to escape.

void report_leds(Print& out) {
  const byte lit = lit_leds();
  out.print("L0");
  for (int led = 0; led < 8; ++led) out.write(lit >> led & 1 ? kLedLetters[led] : '_');
  // DEFECT: a flasher that runs should be reported with R.
  out.print("$FS");
  if (flasher_length == 0) {
    out.write('_');
  } else {
    out.write('0' + flasher_steps() % flasher_length);
    out.write('@');
    for (int at = 0; at < flasher_length; ++at) {
      out.write(flasher[at] == kNoLed ? '_' : kLedLetters[flasher[at]]);
    }
  }
  out.print("$SS_$");
}

void report_sign(Print& out) {
  out.print("Q0C=");
  out.write(settings.address);
  // DEFECT: the speed of USB should come first.
  out.write(settings.bus_speed);
  out.write(settings.usb_speed);
  out.write(settings.global);
  out.print("XT$V3.2.2$R1.0.0$SFLAWED$");
  report_leds(out);
  out.print("D__________________$M");
  for (const auto& plane : planes) {
    for (const byte bits : plane) {
      out.write("0123456789abcdef"[bits >> 4]);
      out.write("0123456789abcdef"[bits & 15]);
    }
    out.write('$');
  }
}

// Commands. Each link collects its own, and one with an error is dropped without a sign.

struct Link {
  byte command[1100];
  int length;
  bool is_skipping;  // To the next ^D or header.
} usb, bus = {{}, 0, true};

int own_address() {
  return settings.address == '.' ? -1 : settings.address - '0';
}
int global_address() {
  return settings.global - '0';
}
bool bus_may_reply;

void reply(const Link& link, void (*report)(Print&)) {
  if (&link == &usb) {
    report(Serial);
    Serial.write('\n');
  } else if (bus_may_reply) {
    digitalWrite(kBusDrive, HIGH);
    Serial3.write(0xD0 | own_address());
    report(Serial3);
    Serial3.write('\n');
    Serial3.flush();
    digitalWrite(kBusDrive, LOW);
  }
}

bool is_complete(const Link& link) {
  const byte last = link.command[link.length - 1];
  int lists = 0;
  switch (link.command[0]) {
    case 'S':
    case 's':
    case '@':
    case 'K': return link.length == 2;
    case '=': return link.length == 5;
    case 'L':
    case 'F':
    case 'f':
    case 'B': return ends_list(last);
    case 'T': return link.length > 4 && last == kEsc;
    case 'I':
      for (int at = 4; at < link.length; ++at) lists += ends_list(link.command[at]);
      return lists == kPlanes;
    default: return true;
  }
}

void obey(const Link& link) {
  const byte* rest = link.command + 1;
  const bool has_merge_flag = rest[0] == '.' || rest[0] == 'M';
  switch (link.command[0]) {
    case '?': return reply(link, report_leds);
    case 'Q': return reply(link, report_sign);
    case 'X':
    case 'x': return light_steadily(rest, 0);
    case 'S':
    case 's': return light_steadily(rest, 1);
    case 'L': return light_steadily(rest, link.length - 2);
    case 'F':
    case 'f': return start_flasher(rest, link.length - 2);
    case 'C': return clear_matrix();
    case '@':
      if (is_number(rest[0])) cursor = rest[0] - '0';
      return;
    case 'K':
      if (rest[0] >= '0' && rest[0] <= '?') colour = rest[0] - '0';
      return;
    case 'T':
      if (has_merge_flag) draw_text(rest + 3, rest[0] == 'M');
      return;
    case 'I':
      if (!has_merge_flag || !(is_number(rest[1]) || rest[1] == '~')) return;
      draw_image(rest[1] == '~' ? cursor : rest[1] - '0', rest + 3, rest[0] == 'M');
      return;
    case 'B':
      if (rest[0] == '.' || rest[0] == 'L') start_tune(rest[0] == 'L', rest + 1);
      return;
    case '=': {
      const Settings wanted = {rest[0], rest[1], rest[2], rest[3]};
      if (&link != &usb || !is_valid(wanted)) return;
      settings = wanted;
      open_links();
      save_settings();
      // Opening a port empties its buffer, which may have held this command's ^D.
      usb.is_skipping = false;
    }
  }
}

void collect(Link& link, byte value) {
  if (link.is_skipping) return;
  link.command[link.length++] = value;
  const bool is_whole = is_complete(link);
  if (!is_whole && link.length < static_cast<int>(sizeof link.command)) return;
  link.is_skipping = true;
  if (is_whole) obey(link);
  link.length = 0;
}

void receive_usb(byte value) {
  if (value != kEot) return collect(usb, value);
  usb.length = 0;
  usb.is_skipping = false;
}

// Of the headers it knows 8x, all off, and 9x, a command for one address.
void receive_bus(byte value) {
  static byte escape;
  if (value & 0x80) {
    const int address = value & 0x0F;
    const bool is_ours = address == own_address() || address == global_address();
    escape = bus.length = 0;
    bus.is_skipping = !is_ours || value >> 4 != 9;
    bus_may_reply = address != global_address();
    if (!is_ours || value >> 4 != 8) return;
    light_steadily(nullptr, 0);
    clear_matrix();
    tune_length = note_playing = 0;
  } else if (escape == 0 && value >= 0x7E) {
    escape = value;
  } else {
    collect(bus, escape == 0x7E ? value | 0x80 : value);
    escape = 0;
  }
}

void setup() {
  for (const byte pin : kLedPins) pinMode(pin, OUTPUT);
  for (const byte pin : kRowPins) pinMode(pin, OUTPUT);
  for (int pin = kFirstData - 7; pin <= kLatch; ++pin) pinMode(pin, OUTPUT);
  pinMode(kSpeaker, OUTPUT);
  pinMode(kBusDrive, OUTPUT);
  pinMode(kBusDeaf, OUTPUT);
  digitalWrite(kBlank, HIGH);
  digitalWrite(kKeep, HIGH);
  Wire.begin();
  load_settings();
  open_links();
}

void loop() {
  while (Serial.available() > 0) receive_usb(Serial.read());
  while (Serial3.available() > 0) receive_bus(Serial3.read());
  drive_leds();
  advance_tune();
  scan_row();
}
