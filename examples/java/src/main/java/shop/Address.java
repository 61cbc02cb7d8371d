package shop;

public record Address(String street, String postcode, String city) {}
