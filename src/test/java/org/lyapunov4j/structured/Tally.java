package org.lyapunov4j.structured;

import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;

/** What became of the checks on many models. */
final class Tally {
  enum Verdict {
    RIGHT,
    /** Off by more than the tolerance, but by no more than the last bits of the data explain. */
    ILL_CONDITIONED,
    REFUSED,
    FAULT,
    /** Not a verdict: the first units were not enough. */
    SECOND_TRY
  }

  private final Map<String, Map<Verdict, Integer>> counts = new TreeMap<>();
  private final List<String> faults = new ArrayList<>();

  synchronized void count(String subject, Verdict verdict) {
    counts.computeIfAbsent(subject, key -> new TreeMap<>()).merge(verdict, 1, Integer::sum);
  }

  synchronized void fault(String subject, String description) {
    count(subject, Verdict.FAULT);
    faults.add(subject + ": " + description);
  }

  void judge(String subject, CharSequence name, double error, double tolerance) {
    if (error <= tolerance) {
      count(subject, Verdict.RIGHT);
    } else {
      fault(subject, name + " is off by " + error);
    }
  }

  synchronized List<String> faults() {
    return List.copyOf(faults);
  }

  synchronized int total(Verdict verdict) {
    return counts.values().stream().mapToInt(each -> each.getOrDefault(verdict, 0)).sum();
  }

  @Override
  public synchronized String toString() {
    StringBuilder table = new StringBuilder();
    counts.forEach((subject, each) -> table.append(String.format("%-28s %s%n", subject, each)));
    return table.toString();
  }
}
