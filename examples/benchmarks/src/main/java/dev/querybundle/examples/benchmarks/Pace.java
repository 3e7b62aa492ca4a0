package dev.querybundle.examples.benchmarks;

/** How long a run takes. A round gives each contender one turn. */
enum Pace {
  /** One call each in this JVM, to prove that all works. Its times mean nothing. */
  SMOKE(0, 1, 0),
  /** About 15 s for each workload and database. */
  SHORT(10, 9, 100),
  /** About 36 s for each workload and database. */
  FULL(20, 25, 100);

  final int warmUpRounds;
  final int rounds;
  final int turnMillis;

  Pace(int warmUpRounds, int rounds, int turnMillis) {
    this.warmUpRounds = warmUpRounds;
    this.rounds = rounds;
    this.turnMillis = turnMillis;
  }
}
