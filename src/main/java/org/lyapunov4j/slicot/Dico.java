package org.lyapunov4j.slicot;

/** DICO: the kind of equation. */
public enum Dico {
  /** 'C': continuous time. */
  CONTINUOUS,
  /** 'D': discrete time. */
  DISCRETE
}
