package org.lyapunov4j.cli.output;

import java.util.Locale;
import java.util.Timer;
import java.util.TimerTask;

/** Shows the stage and the elapsed time of long work, on a terminal only. */
public final class Progress implements AutoCloseable {
  private static final long DELAY_MILLIS = 500;
  private static final String ERASE_LINE = "\r\033[K";

  private final Streams streams;
  private final Timer timer = new Timer(true);
  private final long start = System.nanoTime();
  private volatile String stage = "Reading";
  private boolean shown;
  private boolean closed;

  public Progress(Streams streams) {
    this.streams = streams;
    if (streams.errIsTerminal()) {
      timer.schedule(
          new TimerTask() {
            @Override
            public void run() {
              show();
            }
          },
          DELAY_MILLIS,
          DELAY_MILLIS / 2);
    }
  }

  public void stage(String name) {
    stage = name;
  }

  private synchronized void show() {
    if (!closed) {
      streams
          .err()
          .printf(
              Locale.ROOT, "%s%s ... %.1f s", ERASE_LINE, stage, (System.nanoTime() - start) / 1e9)
          .flush();
      shown = true;
    }
  }

  @Override
  public synchronized void close() {
    timer.cancel();
    closed = true;
    if (shown) {
      streams.err().append(ERASE_LINE).flush();
    }
  }
}
