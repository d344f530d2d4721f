// A classic script, because it speaks up exactly where modules cannot load.
if (location.protocol === 'file:') {
  document.getElementById('unserved')?.removeAttribute('hidden');
  document.getElementById('workspace')?.remove();
  document.getElementById('tabs')?.remove();
}
