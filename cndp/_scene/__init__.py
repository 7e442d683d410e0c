"""Pictures that can be touched. Python lays out their marks, and `picture.js` draws them as SVG."""
