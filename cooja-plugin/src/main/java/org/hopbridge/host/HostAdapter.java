// SPDX-License-Identifier: BSD-3-Clause

package org.hopbridge.host;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.util.HashMap;
import java.util.Locale;
import java.util.Map;
import org.hopbridge.core.Action;
import org.hopbridge.core.Event;
import org.hopbridge.core.HopbridgeException;
import org.hopbridge.core.Library;
import org.hopbridge.core.Node;
import org.hopbridge.mac.Mac;

/** Hosts one mote's core: it turns the MAC's reports into events, and carries out the actions. */
public final class HostAdapter {
  /** Eight fragments, which is as many as ContikiMAC queues for one neighbour. */
  private static final int MAX_MESSAGE = 880;

  /** A core that asks for this many wake-ups at one simulated time is in an endless loop. */
  private static final int MAX_WAKES_AT_ONE_MOMENT = 100_000;

  private static final long NANOS_PER_MICRO = 1000;
  private static final String NODE_DOWN = "node-down";

  /**
   * What a mote is to run.
   *
   * @param promiscuous whether its MAC hears every frame in range, also those for others
   */
  public record Config(
      Library library, String protocol, int address, long seed, boolean promiscuous) {}

  /** A frame that the MAC has not finished with. Even a fragment keeps its packet under way. */
  private record Outgoing(Node sender, int to, Frame frame, Payload whole) {}

  private final Config config;
  private final Mac mac;
  private final Environment environment;
  private final Ledger ledger;
  private final boolean overhears;
  private final PayloadTable held;
  private final Map<Long, Outgoing> outgoing = new HashMap<>();

  private Node node;
  private Runnable afterLeaving;
  private String knownInterest = "";
  private int lastSender;
  private int maxPayload;
  private long starts;
  private long lastToken;
  private long malformed;
  private long lastWake = -1;
  private int wakesAtOneMoment;

  /** Makes an adapter that is off. */
  public HostAdapter(Config config, Mac mac, Environment environment, Ledger ledger) {
    this.config = config;
    this.mac = mac;
    this.environment = environment;
    this.ledger = ledger;
    overhears = config.library().overhears(config.protocol());
    held = new PayloadTable(environment);
  }

  /** Switches the MAC and the protocol on, once. */
  public void start() {
    mac.start(new MacListener());
    restart();
  }

  /** Starts a new core, as after a crash. The MAC keeps its queue. */
  public void restart() {
    endCore();
    var nodeConfig =
        new Node.Config(
            config.protocol(),
            config.address(),
            config.seed() + (starts << Integer.SIZE),
            mac.broadcastMicros() * NANOS_PER_MICRO,
            mac.maxFrame() - Frame.OVERHEAD,
            MAX_MESSAGE,
            config.promiscuous());
    starts++;
    node = config.library().newNode(nodeConfig);
    if (!environment.trace().isEmpty()) {
      node.record(environment.trace());
    }
    maxPayload = node.maxPayload();
    knownInterest = "";
    handle(Event.start(environment.sink()));
    if (!environment.interest().isEmpty()) {
      noteInterest();
    }
  }

  /** Tells the protocol that {@link Environment#interest} has changed. */
  public void noteInterest() {
    handle(Event.setInterest(environment.interest().getBytes(UTF_8)));
  }

  /** Returns the sink's interest, as this mote last learnt it. */
  public String knownInterest() {
    return knownInterest;
  }

  /**
   * Lets the core send its last frames, and ends it. The MAC runs until {@link #stop}.
   *
   * @param whenSent is called once the MAC has finished with all frames, perhaps at once
   */
  public void leave(Runnable whenSent) {
    handle(Event.stop());
    endCore();
    afterLeaving = whenSent;
    finishLeaving();
  }

  private void finishLeaving() {
    if (afterLeaving != null && outgoing.isEmpty()) {
      afterLeaving.run();
    }
  }

  /** Switches the core and the MAC off for good, as in a failure. */
  public void stop() {
    endCore();
    mac.stop();
    outgoing.values().forEach(frame -> release(frame, NODE_DOWN));
    outgoing.clear();
  }

  private void endCore() {
    if (node != null) {
      node.close();
      node = null;
      environment.wakeAt(Environment.NEVER);
      held.dropAll(NODE_DOWN);
      // Queued broadcasts get their reason now. The MAC reports a broadcast only after receivers
      // have heard it, and a reason given then would replace theirs.
      for (Outgoing frame : outgoing.values()) {
        if (frame.to() == Mac.EVERYONE) {
          frame.whole().hold();
          release(frame, NODE_DOWN);
        }
      }
    }
  }

  /** Sends an application's packet. The position is the destination's, for the oracle. */
  public Packet originate(int to, double[] position, int length) {
    return originate(to, position, length, false);
  }

  /** Sends such a packet, and keeps its {@link Packet#route} if it is watched. */
  public Packet originate(int to, double[] position, int length, boolean watched) {
    if (length > maxPayload) {
      return watched
          ? ledger.refuseWatched(config.address(), to, environment.now(), "too-long")
          : ledger.refuse(to, environment.now(), "too-long");
    }
    Packet packet = ledger.open(to, length, environment.now());
    environment.log("sent packet " + packet.number() + " to " + to);
    Payload payload = Payload.of(packet, 0, watched ? packet.watchFrom(config.address()) : null);
    handle(Event.originate(to, position, held.add(payload), length));
    return packet;
  }

  /** Tells the adapter that the time of its last {@link Environment#wakeAt} has come. */
  public void wake() {
    wakesAtOneMoment = environment.now() == lastWake ? wakesAtOneMoment + 1 : 0;
    lastWake = environment.now();
    if (wakesAtOneMoment > MAX_WAKES_AT_ONE_MOMENT) {
      throw failure("time stands still, because the core keeps asking to wake up now");
    }
    handle(Event.wake());
  }

  /** Returns the routing state, for people to read. */
  public String describe() {
    String tables = node == null ? "not running" : node.tables();
    return config.protocol() + ", " + malformed + " malformed frames\n\n" + tables;
  }

  private void handle(Event event) {
    if (node == null) {
      throw failure("the protocol did not start: correct the earlier error, and reload");
    }
    try {
      long now = environment.now() * NANOS_PER_MICRO;
      for (Action action : node.handle(now, environment.position(), environment.energy(), event)) {
        carryOut(action);
      }
    } catch (HopbridgeException e) {
      throw failure(e.getMessage());
    }
  }

  private HopbridgeException failure(String cause) {
    double seconds = environment.now() / 1e6;
    return new HopbridgeException(
        String.format(Locale.ROOT, "mote %d at %.3f s: %s", config.address(), seconds, cause));
  }

  private void carryOut(Action action) {
    switch (action.kind()) {
      case Action.SEND -> transmit(action, held.take(action.payload(), ""));
      case Action.SEND_COPY -> transmit(action, held.get(action.payload()));
      case Action.DELIVER -> deliver(held.take(action.payload(), ""));
      case Action.DROP -> drop(action.payload(), new String(action.bytes(), UTF_8));
      case Action.DISCARD -> held.take(action.payload(), "");
      case Action.JOIN -> {
        Payload both = held.take(action.onto(), "").followedBy(held.take(action.payload(), ""));
        held.put(action.onto(), both.recognize(ledger, lastSender, config.address()));
      }
      case Action.WAKE_AT -> {
        long roundedUp = -Math.floorDiv(-action.at(), NANOS_PER_MICRO);
        environment.wakeAt(action.at() == Action.NEVER ? Environment.NEVER : roundedUp);
      }
      case Action.REPORT_INTEREST -> {
        knownInterest = new String(action.bytes(), UTF_8);
        environment.log("the sink's interest is \"" + knownInterest + "\"");
      }
      default -> throw new HopbridgeException("the library asked for action " + action.kind());
    }
  }

  private void transmit(Action action, Payload payload) {
    boolean isBroadcast = action.to() == Action.EVERYONE;
    if (!isBroadcast && (action.to() < 1 || action.to() >= Mac.EVERYONE)) {
      throw new HopbridgeException(
          config.protocol()
              + " sent a frame to "
              + Integer.toUnsignedString(action.to())
              + ", which is no mote's address: give all motes the same protocol");
    }
    int to = isBroadcast ? Mac.EVERYONE : action.to();
    var frame =
        new Frame(action.bytes(), payload.slice(action.payloadOffset(), action.payloadLength()));
    if (payload.packet() != null) {
      payload.packet().noteTransmission(payload.trail(), payload.hops());
    }
    payload.hold();
    lastToken++;
    outgoing.put(lastToken, new Outgoing(node, to, frame, payload));
    byte[] bytes = frame.encode();
    ledger.countFrame(config.address(), environment.now(), bytes.length, action.payload() != 0);
    mac.send(to, bytes, lastToken);
  }

  private void deliver(Payload payload) {
    Packet packet = payload.packet();
    if (packet == null || packet.to() != config.address()) {
      throw new HopbridgeException(
          config.protocol()
              + " delivered bytes that were not sent to this mote: give all motes the same"
              + " protocol, or if they have it, report this to its author");
    }
    packet.follow(payload.trail());
    if (packet.arrive(environment.now(), payload.hops())) {
      environment.log(
          "received packet " + packet.number() + " after " + Math.round(packet.delay() / 1e3)
              + " ms and " + packet.hops() + (packet.hops() == 1 ? " hop" : " hops"));
    }
  }

  private void drop(long handle, String reason) {
    if (reason.equals("malformed")) {
      malformed++;
    }
    logDrop(held.take(handle, reason).packet(), reason);
  }

  private void logDrop(Packet packet, String reason) {
    if (packet != null) {
      environment.log("dropped packet " + packet.number() + ": " + reason);
    }
  }

  private void release(Outgoing frame, String reason) {
    frame.whole().release(environment.now(), reason);
  }

  /** A leaving mote's MAC still acknowledges frames, so their senders do not try again. */
  private void loseWhileLeaving(Payload payload) {
    Packet packet = payload.claimedPacket(ledger);
    if (packet != null) {
      packet.hold();
      packet.release(environment.now(), NODE_DOWN);
      packet.follow(packet.trailOfHeard(lastSender, payload.hops(), config.address()));
    }
  }

  private final class MacListener implements Mac.Listener {
    @Override
    public void heard(int from, Mac.Cast cast, byte[] bytes) {
      if (cast == Mac.Cast.OVERHEARD && !overhears) {
        return;
      }
      Frame frame = Frame.decode(bytes);
      if (frame == null || from < 1 || from >= Mac.EVERYONE) {
        malformed++;
        return;
      }
      lastSender = from;
      if (afterLeaving == null) {
        tellCore(cast, frame);
      } else if (cast == Mac.Cast.UNICAST) {
        loseWhileLeaving(frame.payload());
      }
    }

    private void tellCore(Mac.Cast cast, Frame frame) {
      int code =
          switch (cast) {
            case UNICAST -> Event.UNICAST;
            case BROADCAST -> Event.BROADCAST;
            case OVERHEARD -> Event.OVERHEARD;
          };
      Payload payload = frame.payload().recognize(ledger, lastSender, config.address());
      int length = payload.bytes().length;
      handle(Event.heard(lastSender, code, frame.header(), held.add(payload), length));
    }

    @Override
    public void transmitted(long token, Mac.Result result) {
      Outgoing sent = outgoing.remove(token);
      boolean senderIsUp = sent.sender() == node;
      if (result == Mac.Result.CONGESTED) {
        String reason = senderIsUp ? "queue-full" : NODE_DOWN;
        release(sent, reason);
        logDrop(sent.whole().packet(), reason);
      } else {
        release(sent, result == Mac.Result.UNACKNOWLEDGED && !senderIsUp ? NODE_DOWN : "");
      }
      finishLeaving();
      if (sent.to() == Mac.EVERYONE || !senderIsUp) {
        return;
      }
      int code =
          switch (result) {
            case ACKNOWLEDGED, SENT -> Event.ACKNOWLEDGED;
            case UNACKNOWLEDGED -> Event.UNACKNOWLEDGED;
            case CONGESTED -> Event.CONGESTED;
          };
      Payload back = code == Event.UNACKNOWLEDGED ? sent.frame().payload() : Payload.NONE;
      byte[] header = sent.frame().header();
      handle(Event.transmitted(sent.to(), code, header, held.add(back), back.bytes().length));
    }

    @Override
    public void failed(String message) {
      throw failure(message);
    }
  }
}
