package shop.shipping;

import java.util.List;
import shop.Address;
import shop.OrderLine;

/** The lines of an order that travel in one parcel. */
public class Shipment {
  private final List<OrderLine> contents;
  private final Address destination;
  private String trackingCode;

  public Shipment(List<OrderLine> contents, Address destination) {
    this.contents = List.copyOf(contents);
    this.destination = destination;
  }

  public void handOver(String trackingCode) {
    this.trackingCode = trackingCode;
  }
}
