export function priceTag(offer: ShopOffer): string {
  return offer.price > 0 ? `${offer.label}: ${offer.price}` : offer.label;
}
