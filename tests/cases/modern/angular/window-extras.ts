declare global {
  interface Window { shopSettings?: { currency: string; cents: boolean } }
  interface ShopOffer { price: number; label: string }
}
export const SHOP = 'shop';
