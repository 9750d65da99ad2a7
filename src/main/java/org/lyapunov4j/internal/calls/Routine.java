package org.lyapunov4j.internal.calls;

import static org.lyapunov4j.internal.Bindings.STATUS_NOT_QUASI_TRIANGULAR;
import static org.lyapunov4j.internal.Bindings.STATUS_NO_CONVERGENCE;
import static org.lyapunov4j.internal.Bindings.STATUS_PERTURBED;
import static org.lyapunov4j.internal.Bindings.STATUS_REAL_BLOCK;
import static org.lyapunov4j.internal.Bindings.STATUS_SINGULAR;
import static org.lyapunov4j.internal.Bindings.STATUS_UNSTABLE;

import java.util.HashMap;
import java.util.Map;
import org.lyapunov4j.internal.calls.Flags.Flag;

/** The SLICOT routines, with the order of their arguments and the numbering of their INFO. */
public enum Routine {
  SB03MD("DICO JOB FACT TRANA N A LDA U LDU C LDC SCALE SEP FERR WR WI"),
  SB03OD("DICO FACT TRANS N M A LDA Q LDQ B LDB SCALE WR WI"),
  SB03QD("JOB FACT TRANA UPLO LYAPUN N SCALE A LDA T LDT U LDU C LDC X LDX"),
  SB03SD("JOB FACT TRANA UPLO LYAPUN N SCALE A LDA T LDT U LDU C LDC X LDX"),
  SG03AD(
      "DICO JOB FACT TRANS UPLO N A LDA E LDE Q LDQ Z LDZ X LDX SCALE SEP FERR ALPHAR ALPHAI BETA"),
  SG03BD("DICO FACT TRANS N M A LDA E LDE Q LDQ Z LDZ B LDB SCALE ALPHAR ALPHAI BETA"),
  SB04MD("N M A LDA B LDB C LDC Z LDZ"),
  SB04QD("N M A LDA B LDB C LDC Z LDZ");

  @SuppressWarnings("ImmutableEnumChecker") // Filled by the constructor alone.
  private final Map<String, Integer> positions = new HashMap<>();

  Routine(String arguments) {
    for (String name : arguments.split(" ", -1)) {
      positions.put(name, positions.size() + 1);
    }
  }

  /** The INFO for an illegal value of the named argument. */
  public int illegal(String argument) {
    return -positions.getOrDefault(argument, 0);
  }

  /** The argument that holds a supplied Schur form. */
  String formArgument() {
    return this == SB03QD || this == SB03SD ? "T" : "A";
  }

  /** The INFO that the routine's contract gives to a failure, or zero if it has none. */
  int info(Status status) {
    boolean discrete = status.flags.has(Flag.DISCRETE);
    boolean supplied = status.flags.has(Flag.FORM_SUPPLIED);
    return switch (status.code) {
      case STATUS_PERTURBED, STATUS_SINGULAR ->
          pick(1, 1, discrete ? 3 : 4, status.spectra.right().rows() + 1);
      case STATUS_UNSTABLE -> pick(discrete ? 6 : 5, supplied ? 3 : 2, 0, 0);
      case STATUS_NOT_QUASI_TRIANGULAR -> pick(2, 4, 1, illegal(formArgument()));
      case STATUS_REAL_BLOCK -> pick(3, 5, illegal("A"), illegal(formArgument()));
      case STATUS_NO_CONVERGENCE -> pick(4, 6, 2, Math.max(1, status.info()));
      default -> 0;
    };
  }

  private int pick(int sg03bd, int sb03od, int sg03ad, int others) {
    return switch (this) {
      case SG03BD -> sg03bd;
      case SB03OD -> sb03od;
      case SG03AD -> sg03ad;
      case SB03MD, SB03QD, SB03SD, SB04MD, SB04QD -> others;
    };
  }
}
