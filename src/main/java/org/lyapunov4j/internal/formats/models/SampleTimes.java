package org.lyapunov4j.internal.formats.models;

import java.util.List;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;
import org.lyapunov4j.internal.formats.Contents;
import org.lyapunov4j.internal.formats.Operand;
import org.lyapunov4j.internal.formats.common.FormatException;
import org.lyapunov4j.internal.formats.common.ModelCall;
import org.lyapunov4j.internal.formats.common.Usage;

/** Finds the time domain from the variables of a model. */
final class SampleTimes {
  /** A value is 0 for continuous time, positive, or MATLAB's -1 for a sample time that is open. */
  private record Found(String name, double value) {
    double time() {
      return Math.abs(value);
    }

    @Override
    public String toString() {
      return name + " is " + (value == (int) value ? "" + (int) value : "" + value);
    }
  }

  private final Contents contents;
  private final String prefix;
  private final Consumer<String> warnings;

  /** The prefix is that of the model's struct, whose fields come before the plain variables. */
  SampleTimes(Contents contents, String prefix, Consumer<String> warnings) {
    this.contents = contents;
    this.prefix = prefix;
    this.warnings = warnings;
  }

  /** With a call, the contents are its arguments. */
  TimeDomain decide(TimeDomain.Choice choice, @Nullable ModelCall call) throws FormatException {
    Usage.Sign sign =
        call == null && prefix.isEmpty() && choice == TimeDomain.Choice.OPEN
            ? contents.usage().sign()
            : null;
    if (sign != null) {
      Found step = sign.isDiscrete() ? find() : null;
      return new TimeDomain(
          !sign.isDiscrete() ? 0 : step == null || step.time() == 0 ? 1 : step.time(),
          sign.reason(),
          false);
    }
    Found found = choice == TimeDomain.Choice.CONTINUOUS ? null : find();
    if (found == null) {
      return choice.alone(
          (call == null ? "the file" : call.description()) + " gives no sample time");
    }
    if (found.time() == 0 && choice == TimeDomain.Choice.DISCRETE) {
      throw contents.fault(found + ", which means continuous time, and contradicts --discrete");
    }
    return new TimeDomain(
        found.time(),
        found + (call == null ? " in the file" : " in " + call.description()),
        call == null && choice == TimeDomain.Choice.OPEN && found.time() > 0);
  }

  private @Nullable Found find() throws FormatException {
    List<String> all = contents.names();
    Found found = null;
    for (String letters : Usage.SAMPLE_TIMES) {
      String name = all.contains(prefix + letters) ? prefix + letters : letters;
      found = agreed(found, all.contains(name) ? read(name) : null);
    }
    boolean hasUsualName = found != null;
    for (String name : all) {
      if (Usage.OTHER_SPELLINGS
          .matcher(name.startsWith(prefix) ? name.substring(prefix.length()) : name)
          .matches()) {
        Found other = readOrWarn(name);
        if (!hasUsualName) {
          found = agreed(found, other);
        } else if (other != null && found != null && other.time() != found.time()) {
          warnOfUnused(name);
        }
      }
    }
    return found;
  }

  private @Nullable Found agreed(@Nullable Found first, @Nullable Found second)
      throws FormatException {
    if (first != null && second != null && first.time() != second.time()) {
      throw contents.fault("there are two sample times: " + first + " and " + second);
    }
    return first == null ? second : first;
  }

  /** Null for an empty variable. */
  private @Nullable Found read(String name) throws FormatException {
    Operand operand = contents.exactly(name);
    if (operand.isEmpty()) {
      return null;
    }
    boolean isScalar = operand.shape().entries() == 1;
    double value = isScalar ? operand.matrix().get(0, 0) : Double.NaN;
    if (!(value == -1 || (value >= 0 && value < Double.POSITIVE_INFINITY))) {
      throw contents.fault(
          name
              + " is "
              + (isScalar ? value : operand.shape())
              + ", but a sample time is one number: 0 for continuous time, positive, or -1");
    }
    return new Found(name, value);
  }

  private @Nullable Found readOrWarn(String name) {
    try {
      return read(name);
    } catch (FormatException noSampleTime) {
      warnOfUnused(name);
      return null;
    }
  }

  private void warnOfUnused(String name) {
    warnings.accept(contents.label() + ": " + name + " may be the sample time, but was not used.");
  }
}
