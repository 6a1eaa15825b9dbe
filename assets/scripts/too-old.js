// Tells a browser that is older than the oldest that we serve. Written in the JavaScript of 2009, which any can read.
(function () {
  if (window.CSSLayerBlockRule && window.HTMLDialogElement && window.structuredClone) return; // all, since March 2022
  var notice = document.createElement("p");
  notice.id = "too-old";
  notice.setAttribute("role", "alert");
  notice.style.cssText = "margin: 0; padding: 1em; background: #fff3cd; color: #000; font-weight: bold";
  notice.textContent = "This browser is too old for gcdash, which needs Safari 15.4, Chrome 99, Firefox 98 or later.";
  document.body.insertBefore(notice, document.body.firstChild);
})();
