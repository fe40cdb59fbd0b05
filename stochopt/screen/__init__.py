"""What a page shows around its picture, described once for the app and for the static site."""
