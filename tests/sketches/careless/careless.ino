// An RGB readerboard for the Due with one red column and the fw2 commands ? S = I. Its defects are
// of kinds whose symptoms point away from them.
const byte kLedPins[] = {2, 3, 4, 5, 9, 8, 7, 6};
const byte kData = 61, kShift = 62, kKeep = 63, kBlank = 64, kLatch = 65;
const byte kRowPins[] = {66, 67, 68, 19, 69};
const byte kEot = 0x04;

byte leds, column;
bool shows_error;
String command;
bool is_skipping;  // To the next ^D.

void pulse(byte pin) {
  digitalWrite(pin, HIGH);
  digitalWrite(pin, LOW);
}

void scan() {
  for (int row = 0; row < 8; ++row) {
    for (int offset = 7; offset >= 0; --offset) {
      digitalWrite(kData, offset == 0 && (column >> row & 1));
      pulse(kShift);
    }
    pulse(kLatch);
    for (int bit = 0; bit < 5; ++bit) digitalWrite(kRowPins[bit], row >> bit & 1);
    digitalWrite(kBlank, LOW);
    delayMicroseconds(500);
    digitalWrite(kBlank, HIGH);
  }
}

void wipe_down(byte image) {
  for (int row = 0; row < 8; ++row) {
    // DEFECT: the rows that the wipe has yet to reach go dark.
    column = image & ((2 << row) - 1);
    for (const uint32_t start = millis(); millis() - start < 100;) scan();
  }
}

void report_leds() {
  Serial.print("L0");
  for (int led = 0; led < 8; ++led) Serial.write(leds >> led & 1 ? "GyYrRbBW"[led] : '_');
  Serial.print(shows_error ? "$FS_$SR0@rR$\n" : "$FS_$SS_$\n");
}

void store_settings() {
  delay(2);
  // DEFECT: on a Due this empties the receive buffer, which holds the command's ^D by now.
  Serial.begin(9600);
}

bool is_complete() {
  if (command[0] == 'S') return command.length() == 2;
  if (command[0] == '=') return command.length() == 5;
  return command[0] != 'I' || command.endsWith("$$$$");
}

void obey() {
  switch (command[0]) {
    case '?': return report_leds();
    case '=': return store_settings();
    case 'I': {
      const byte image = strtol(command.c_str() + 4, nullptr, 16) | (command[1] == 'M' ? column : 0);
      if (command[3] == 'D') wipe_down(image);
      column = image;
      return;
    }
    case 'S':
      // DEFECT: it takes only the digit of an LED, and rejects its letter.
      if (!isDigit(command[1])) break;
      leds = 1 << (command[1] - '0');
      return;
  }
  leds = 0x80;
  shows_error = true;
}

void receive(char code) {
  if (code == kEot) {
    command = "";
    is_skipping = false;
  } else if (!is_skipping) {
    command += code;
    is_skipping = is_complete();
    if (is_skipping) obey();
  }
}

void setup() {
  for (const byte pin : kLedPins) pinMode(pin, OUTPUT);
  for (const byte pin : kRowPins) pinMode(pin, OUTPUT);
  for (int pin = kData - 7; pin <= kLatch; ++pin) pinMode(pin, OUTPUT);
  digitalWrite(kBlank, HIGH);
  digitalWrite(kKeep, HIGH);
  Serial.begin(9600);
}

void loop() {
  while (Serial.available() > 0) receive(Serial.read());
  for (int led = 0; led < 8; ++led) digitalWrite(kLedPins[led], leds >> led & 1);
  scan();
}
