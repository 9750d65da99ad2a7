package org.lyapunov4j.testing;

import java.util.Random;
import org.ejml.simple.SimpleMatrix;
import org.lyapunov4j.StateSpace;

/** Dense systems with complex poles, for tests. */
public final class Systems {
  private Systems() {}

  /** A stable one with a D. In discrete time its sample time is 0.5. */
  public static StateSpace random(Random random, Kind kind, int n, int outputs, int inputs) {
    SimpleMatrix e = Dense.identity(n).plus(kind.generalized() ? 0.3 : 0, Dense.disc(random, n));
    SimpleMatrix g = Dense.disc(random, n);
    SimpleMatrix a = g.minus(g.transpose()).plus(0.1, g).plus(-0.4, Dense.identity(n));
    SimpleMatrix sampled = Dense.identity(n).plus(-0.5, a).solve(Dense.identity(n).plus(0.5, a));
    StateSpace system =
        StateSpace.continuous(
                Dense.matrix(e.mult(kind.discrete() ? sampled : a)),
                Dense.matrix(Dense.gaussian(random, n, inputs)),
                Dense.matrix(Dense.gaussian(random, outputs, n)))
            .withD(Dense.matrix(Dense.gaussian(random, outputs, inputs).scale(0.3)))
            .withSampleTime(kind.discrete() ? 0.5 : 0);
    return kind.generalized() ? system.withE(Dense.matrix(e)) : system;
  }

  /** The same response, in units of up to 2^30 either way. */
  public static StateSpace inUnits(Random random, StateSpace system) {
    return Grid.of(system).inUnits(random, 30, true).dense().withD(system.d());
  }
}
