import java.io.IOException;
import java.io.OutputStream;
import java.io.PrintStream;
import java.net.InetAddress;
import java.net.ServerSocket;
import java.net.Socket;
import java.nio.channels.FileChannel;
import java.nio.channels.FileLock;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.StandardOpenOption;
import java.util.Comparator;
import java.util.Map;
import java.util.UUID;
import java.util.concurrent.TimeUnit;
import org.opensearch.common.logging.LogConfigurator;
import org.opensearch.common.settings.Settings;
import org.opensearch.env.Environment;
import org.opensearch.node.InternalSettingsPreparer;
import org.opensearch.node.Node;

/**
 * Runs one node in the working directory for as long as some command holds a lease on it. A lease is
 * an open loopback connection, which the system closes however its command dies.
 *
 * <p>Arguments: the engine's home, then "keep" or "throwaway". The installer rewrites the imports
 * for the engine that it installs.
 */
public class Engine {
  private static final int ALREADY_RUNNING = 75;
  private static final int STOP_SECONDS = 10;
  private static final Path FOLDER = Path.of("").toAbsolutePath();
  private static final String TOKEN = UUID.randomUUID().toString();

  // A field, because the lock would go with a collected channel.
  private static FileLock lock;
  private static volatile Node started;
  private static volatile boolean failed;
  private static int leases;
  private static boolean stopping;

  public static void main(String[] arguments) throws IOException {
    Path lockFile = FOLDER.resolve("engine.lock");
    lock = FileChannel.open(lockFile, StandardOpenOption.CREATE, StandardOpenOption.WRITE).tryLock();
    if (lock == null) System.exit(ALREADY_RUNNING);

    boolean throwaway = arguments[1].equals("throwaway");
    Runtime.getRuntime().addShutdownHook(new Thread(() -> stop(throwaway)));
    ServerSocket server = new ServerSocket(0, 50, InetAddress.getByName("127.0.0.1"));
    new Thread(() -> grantLeases(server)).start();
    System.out.println("lease " + server.getLocalPort() + " " + TOKEN);

    // The command answers with one byte once it has written the settings and taken its lease.
    if (System.in.read() < 0) System.exit(0);
    // The engine's logger takes over System.err.
    PrintStream log = System.err;
    try {
      started = start(arguments[0]);
    } catch (Throwable failure) {
      failed = true;
      failure.printStackTrace(log);
      for (Throwable cause = failure; cause != null; cause = cause.getCause()) {
        log.println("Cannot start: " + cause);
      }
      System.exit(1);
    }
  }

  private static Node start(String home) throws Exception {
    Settings settings = Settings.builder().put("path.home", home).build();
    Environment environment =
        InternalSettingsPreparer.prepareEnvironment(settings, Map.of(), FOLDER.resolve("config"), () -> "node-0");
    LogConfigurator.registerErrorListener();
    LogConfigurator.configure(environment);
    return new Node(environment).start();
  }

  private static void grantLeases(ServerSocket server) {
    try {
      while (true) {
        Socket socket = server.accept();
        if (take()) new Thread(() -> hold(socket)).start();
        else socket.close();
      }
    } catch (IOException failure) {
      failure.printStackTrace();
      System.exit(1);
    }
  }

  /** The last lease stays open until the process is gone, so its holder can wait for that. */
  private static void hold(Socket socket) {
    say(socket, TOKEN);
    try {
      socket.getInputStream().transferTo(OutputStream.nullOutputStream());
    } catch (IOException reset) {
      // A killed command resets its connection, which ends the lease as well.
    }
    if (release()) System.exit(0);
    say(socket, "shared");
    try {
      socket.close();
    } catch (IOException closed) {
      // Nothing is left to release.
    }
  }

  private static void say(Socket socket, String line) {
    try {
      socket.getOutputStream().write((line + "\n").getBytes());
    } catch (IOException gone) {
      // The command died, and needs no answer.
    }
  }

  private static synchronized boolean take() {
    if (stopping) return false;
    leases++;
    return true;
  }

  private static synchronized boolean release() {
    leases--;
    stopping = leases == 0;
    return stopping;
  }

  private static void stop(boolean throwaway) {
    Thread deadline = new Thread(Engine::haltWhenLate);
    deadline.setDaemon(true);
    deadline.start();
    try {
      if (started != null) started.close();
      Files.deleteIfExists(FOLDER.resolve("running.json"));
      // After a failed start the command reads the log, and then deletes the folder itself.
      if (throwaway && !failed) {
        Files.walk(FOLDER).sorted(Comparator.reverseOrder()).forEach(path -> path.toFile().delete());
      }
    } catch (IOException failure) {
      failure.printStackTrace();
    }
  }

  private static void haltWhenLate() {
    try {
      TimeUnit.SECONDS.sleep(STOP_SECONDS);
    } catch (InterruptedException interrupted) {
      // Halting early is as safe as halting late: the translog has every acknowledged write.
    }
    Runtime.getRuntime().halt(1);
  }
}
