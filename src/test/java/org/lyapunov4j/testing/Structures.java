package org.lyapunov4j.testing;

import java.util.Random;
import java.util.function.DoubleUnaryOperator;
import org.ejml.simple.SimpleMatrix;
import org.lyapunov4j.StateSpace;

/**
 * Finite-element models of beams, plates and frames in SI units, with their mass matrix divided
 * out. A seed chooses the mesh, the material from rubber to steel, the taper and the damping.
 */
public enum Structures {
  BEAM,
  PLATE,
  FRAME;

  // The integrals over a Hermite element of length one: of the products of its four shapes, of
  // their slopes, and of their curvatures.
  private static final SimpleMatrix SHAPES =
      integrals("156 22 54 -13; 22 4 13 -3; 54 13 156 -22; -13 -3 -22 4", 420);
  private static final SimpleMatrix SLOPES =
      integrals("36 3 -36 3; 3 4 -3 -1; -36 -3 36 -3; 3 -1 -3 4", 30);
  private static final SimpleMatrix CURVATURES =
      integrals("12 6 -12 6; 6 4 -6 2; -12 -6 12 -6; 6 2 -6 4", 1);

  private record Body(SimpleMatrix mass, SimpleMatrix stiffness) {}

  private record Material(double modulus, double density, double thickness, double taper) {
    /** At a share of the length. */
    double thicknessAt(double place) {
      return thickness * (1 - taper * place);
    }

    double rigidityAt(double place) {
      return modulus * Math.pow(thicknessAt(place), 3) / 12;
    }

    double massAt(double place) {
      return density * thicknessAt(place);
    }
  }

  /** A model of about so many states, with a force and a deflection at one point each. */
  public StateSpace draw(long seed, int states) {
    Random random = new Random(new Random(seed * 3 + ordinal()).nextLong());
    double length = Math.pow(10, random.nextDouble(-1, 1));
    Material material =
        new Material(
            Math.pow(10, random.nextDouble(7, 11.3)),
            random.nextDouble(1000, 8000),
            length * Math.pow(10, random.nextDouble(-2.5, -1.3)),
            random.nextBoolean() ? 0 : random.nextDouble(0.3, 0.8));
    Body body =
        switch (this) {
          case BEAM -> beam(material, length, states / 4);
          case PLATE -> plate(material, length, (int) Math.round(Math.sqrt(states / 8.0)));
          case FRAME -> frame(material, length, states / 18);
        };
    return dividedOut(body, random);
  }

  private static StateSpace dividedOut(Body body, Random random) {
    int n = body.mass.getNumRows();
    SimpleMatrix rates = body.mass.solve(body.stiffness);
    SimpleMatrix flexibility = body.stiffness.solve(body.mass);
    double slowest = Math.sqrt(1 / flexibility.trace());
    double fastest = Math.sqrt(rates.trace());
    // Rayleigh's damping has its ratio at the slowest mode, and again anywhere up to the fastest.
    double ratio = Math.pow(10, random.nextDouble(-3, -1.3));
    double second = slowest * Math.pow(fastest / slowest, random.nextDouble(0.1, 1));
    SimpleMatrix damping =
        rates.scale(2 * ratio / second).plus(2 * ratio * slowest, Dense.identity(n));
    SimpleMatrix a = new SimpleMatrix(2 * n, 2 * n);
    a.insertIntoThis(0, n, Dense.identity(n));
    a.insertIntoThis(n, 0, rates.negative());
    a.insertIntoThis(n, n, damping.negative());
    SimpleMatrix force = new SimpleMatrix(n, 1);
    force.set(random.nextInt(n), 0, 1);
    SimpleMatrix b = new SimpleMatrix(2 * n, 1);
    b.insertIntoThis(n, 0, body.mass.solve(force));
    SimpleMatrix c = new SimpleMatrix(1, 2 * n);
    c.set(0, random.nextInt(n), 1);
    return StateSpace.continuous(Dense.matrix(a), Dense.matrix(b), Dense.matrix(c));
  }

  private static Body beam(Material material, double length, int elements) {
    return new Body(
        clamped(SHAPES, 0, length, elements, material::massAt),
        clamped(CURVATURES, 2, length, elements, material::rigidityAt));
  }

  /** Of bicubic elements, and clamped on two edges. */
  private static Body plate(Material material, double length, int elements) {
    SimpleMatrix[] kinds = {SHAPES, SLOPES, CURVATURES};
    SimpleMatrix[] across = new SimpleMatrix[3];
    SimpleMatrix[] along = new SimpleMatrix[3];
    for (int k = 0; k < 3; k++) {
      across[k] = clamped(kinds[k], k, 0.7 * length, elements, place -> 1);
      along[k] = clamped(kinds[k], k, length, elements, material::rigidityAt);
    }
    return new Body(
        clamped(SHAPES, 0, length, elements, material::massAt).kron(across[0]),
        along[2].kron(across[0]).plus(2, along[1].kron(across[1])).plus(along[0].kron(across[2])));
  }

  /** A portal of three members with clamped feet. Each node has two deflections and a slope. */
  private static Body frame(Material material, double length, int perMember) {
    int n = 3 * (3 * perMember + 1);
    SimpleMatrix mass = new SimpleMatrix(n, n);
    SimpleMatrix stiffness = new SimpleMatrix(n, n);
    double h = length / perMember;
    for (int k = 0; k < 3 * perMember; k++) {
      double place = 1 - Math.abs(2 * (k + 0.5) / (3 * perMember) - 1);
      double angle = (1 - k / perMember) * 1.4;
      SimpleMatrix bending = new SimpleMatrix(4, 6);
      SimpleMatrix stretching = new SimpleMatrix(2, 6);
      for (int end = 0; end < 2; end++) {
        bending.setRow(2 * end, 3 * end, -Math.sin(angle), Math.cos(angle));
        bending.set(2 * end + 1, 3 * end + 2, 1);
        stretching.setRow(end, 3 * end, Math.cos(angle), Math.sin(angle));
      }
      SimpleMatrix inertia =
          congruent(bending, element(SHAPES, 0, h))
              .plus(h, congruent(stretching, integrals("2 1; 1 2", 6)));
      double axial = material.modulus * material.thicknessAt(place) / h;
      add(mass, 3 * k, inertia.scale(material.massAt(place)));
      add(stiffness, 3 * k, congruent(stretching, integrals("1 -1; -1 1", 1 / axial)));
      add(
          stiffness,
          3 * k,
          congruent(bending, element(CURVATURES, 2, h)).scale(material.rigidityAt(place)));
    }
    return new Body(
        mass.extractMatrix(3, n - 3, 3, n - 3), stiffness.extractMatrix(3, n - 3, 3, n - 3));
  }

  /** The sum over a line of elements, without the two freedoms of its first node. */
  private static SimpleMatrix clamped(
      SimpleMatrix unit, int derivatives, double length, int elements, DoubleUnaryOperator weight) {
    int n = 2 * elements + 2;
    SimpleMatrix sum = new SimpleMatrix(n, n);
    SimpleMatrix one = element(unit, derivatives, length / elements);
    for (int k = 0; k < elements; k++) {
      add(sum, 2 * k, one.scale(weight.applyAsDouble((k + 0.5) / elements)));
    }
    return sum.extractMatrix(2, n, 2, n);
  }

  private static SimpleMatrix element(SimpleMatrix unit, int derivatives, double length) {
    return congruent(SimpleMatrix.diag(1, length, 1, length), unit)
        .scale(Math.pow(length, 1 - 2 * derivatives));
  }

  private static SimpleMatrix congruent(SimpleMatrix basis, SimpleMatrix matrix) {
    return basis.transpose().mult(matrix).mult(basis);
  }

  private static void add(SimpleMatrix sum, int first, SimpleMatrix part) {
    int end = first + part.getNumRows();
    sum.insertIntoThis(first, first, sum.extractMatrix(first, end, first, end).plus(part));
  }

  private static SimpleMatrix integrals(String numerators, double denominator) {
    return Dense.of(Dense.matrix(numerators)).divide(denominator);
  }
}
