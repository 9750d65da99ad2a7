module consumer {
  requires org.lyapunov4j;
}
