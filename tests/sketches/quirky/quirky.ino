// A Busylight that knows S, X, ? and Q of draft3. A test puts one #define in front, which gives it
// a defect or other hardware.
#ifndef LETTERS
#define LETTERS "GyYrRBW"
#endif
#ifndef HARDWARE
#define HARDWARE "2.2.0"
#endif
#ifndef SETTINGS
#define SETTINGS "_55?"
#endif
#ifndef END_OF_REPLY
#define END_OF_REPLY "\n"
#endif
// Statements, which run before the usual work.
#ifndef ON_LED_QUERY
#define ON_LED_QUERY
#endif
#ifndef ON_SIGN_QUERY
#define ON_SIGN_QUERY
#endif
#ifndef ON_LONE_EOT
#define ON_LONE_EOT
#endif
#ifndef ON_ANY_COMMAND
#define ON_ANY_COMMAND
#endif

const byte kPins[] = {16, 14, 9, 8, 6, 7, 10};
char command[8];
byte length;
bool is_skipping;
int lit = -1;

void crash() {
  *(volatile int*)0 = 1;
}

void hang() {
  for (;;) delay(1000);
}

void light(char code) {
  lit = -1;
  for (int led = 0; led < 7; ++led) {
    if (code == LETTERS[led] || code == '0' + led) lit = led;
    digitalWrite(kPins[led], lit == led);
  }
}

void obey() {
  ON_ANY_COMMAND;
  if (length == 0) {
    ON_LONE_EOT;
  } else if (command[0] == '?') {
    ON_LED_QUERY;
    Serial.print('L');
    for (int led = 0; led < 7; ++led) Serial.print(led == lit ? LETTERS[led] : '_');
    Serial.print("$FS_$SS_$" END_OF_REPLY);
  } else if (command[0] == 'Q') {
    ON_SIGN_QUERY;
    Serial.print("QB=" SETTINGS "$V" HARDWARE "$R7.8.9$S1$" END_OF_REPLY);
  } else if (command[0] == 'S' && length > 1) {
    light(command[1]);
  } else if (command[0] == 'X') {
    light('_');
  }
}

void setup() {
  for (const byte pin : kPins) pinMode(pin, OUTPUT);
  Serial.begin(9600);
}

void loop() {
  if (!Serial.available()) return delay(1);
  const char next = Serial.read();
  if (next != '\4') {
    if (length < sizeof command) command[length++] = next;
    return;
  }
  if (is_skipping) {
    is_skipping = false;
  } else {
    obey();
  }
  length = 0;
}
